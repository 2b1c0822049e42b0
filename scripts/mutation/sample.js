import { createHash } from "node:crypto";
import { declareValuePlugin, PluginKind } from "@stryker-mutator/api/plugin";

// With SAMPLE=n, only one top-level declaration in n is mutated. The choice depends on its name alone.

const SAMPLE = Number(process.env.SAMPLE ?? 1);

function shouldIgnore(path) {
  if (!path.parentPath?.isProgram()) return undefined;
  const names = Object.keys(path.getOuterBindingIdentifiers()).join();
  const isChosen = createHash("sha256").update(names).digest().readUInt32BE() % SAMPLE === 0;
  return isChosen ? undefined : "Not in the sample";
}

export const strykerPlugins = [declareValuePlugin(PluginKind.Ignore, "sample", { shouldIgnore })];
