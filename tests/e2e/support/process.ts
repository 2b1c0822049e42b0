import { spawn } from "node:child_process";

// `npm run`, vitest and git hooks export variables that would tie a child process to this checkout.
const INHERITED = /^(?:npm_(?:package|lifecycle)_|npm_config_(?:local_prefix|prefix)$|GIT_|VITEST|NODE_(?:ENV|PATH)$)/;

export const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
  NO_COLOR: "1",
  // As a variable, it also reaches the install that npm runs to build a git dependency.
  npm_config_prefer_offline: "true",
};

/** Runs a command to its end, whatever its exit code. */
export function exec(command, args, { cwd, env }) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env: { ...ENV, ...env }, stdio: ["ignore", "pipe", "pipe"] });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"])
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
}

/** Runs a command that must succeed, and gives what it printed. */
export async function succeed(command, args, options) {
  const { status, stdout, stderr } = await exec(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} exited with ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** Makes a repository whose commits do not depend on the developer's own git settings. */
export async function initRepository(cwd) {
  const git = (...args) => succeed("git", args, { cwd });
  await git("init", "--quiet");
  const settings = {
    "user.name": "test",
    "user.email": "test@localhost",
    "commit.gpgsign": "false",
    "core.autocrlf": "false",
    "core.hooksPath": ".git/hooks",
  };
  for (const setting of Object.entries(settings)) await git("config", ...setting);
  await git("add", "--all");
  await git("commit", "--quiet", "--message", "Start");
  return git;
}
