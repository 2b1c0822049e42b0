import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/e2e/*.test.ts"],
    globalSetup: "tests/e2e/support/setup.ts",
    testTimeout: 240_000,
    hookTimeout: 240_000,
    // The work happens in child processes, and some of those use several threads.
    maxWorkers: 2,
  },
});
