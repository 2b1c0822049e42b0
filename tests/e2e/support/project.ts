import fs from "node:fs";
import path from "node:path";
import { inject } from "vitest";
import { exec } from "./process.ts";

/** A path in the temporary folder that holds the shared installs. */
export function inRoot(...parts) {
  return path.join(inject("root"), ...parts);
}

export function pluginIn(install) {
  return inRoot(install, "node_modules/eslint-plugin-hashcode");
}

/** A user's project in a new folder of a shared install. Files that are not strings are written as JSON. */
export function createProject(install, files) {
  const folder = fs.mkdtempSync(inRoot(install, "project-"));
  const project = {
    folder,
    read: (name) => fs.readFileSync(path.join(folder, name), "utf8"),
    write(name, content) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
    },
    run: (tool, args, env) => exec(inRoot(install, "node_modules/.bin", tool), args, { cwd: folder, env }),
    /** Runs ESLint. `messages` holds each file's messages, and `rules` only their rules, without the namespace. */
    async eslint(args, env) {
      const { status, stdout, stderr } = await project.run("eslint", ["--format", "json", ...args], env);
      if (!stdout.startsWith("[")) throw new Error(`ESLint exited with ${status}\n${stdout}${stderr}`);
      const byFile = (pick) =>
        Object.fromEntries(JSON.parse(stdout).map((result) => [path.relative(folder, result.filePath), pick(result)]));
      const ruleOf = ({ ruleId, message }) => ruleId?.replace("hashcode/", "") ?? message;
      return {
        status,
        stderr,
        messages: byFile(({ messages }) => messages),
        rules: byFile(({ messages }) => messages.map(ruleOf)),
      };
    },
  };
  for (const [name, content] of Object.entries(files)) project.write(name, content);
  return project;
}
