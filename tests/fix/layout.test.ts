import { expect, test } from "vitest";
import { fix } from "../support/lint.ts";
import { formatted } from "../support/prettier.ts";
import { OWN_FUNCTION, SHAPES, withNames } from "../support/shapes.ts";

// Long names take each statement through the ways in which Prettier breaks it.
const LENGTHS = [5, 12, 18, 24, 30, 36, 42, 48, 54, 60, 66, 80];
const CASES = Object.keys(SHAPES).flatMap((filename) => LENGTHS.map((length) => [filename, length]));

test.each(CASES)("fixed %s is as Prettier would write it, with names of %i characters", async (filename, length) => {
  const code = await formatted(filename, withNames(SHAPES[filename], length));
  const { output } = fix(code, { filename, settings: filename === "own-function.ts" ? OWN_FUNCTION : undefined });
  expect(output).toContain("let h = 17");
  expect(output).toBe(await formatted(filename, output));
});
