import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { root } from "../workspace.mjs";

// A user's shell has neither the settings nor the commands that a package manager gives to a script.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|user_agent/.test(name)),
);
env.PATH = env.PATH.split(delimiter)
  .filter((directory) => !directory.startsWith(root))
  .join(delimiter);

/** Gives a command's standard output, or throws all that it printed. */
export async function run(cwd, command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 28 })).stdout;
  } catch (cause) {
    throw new Error(`${cause.message}${cause.stdout ?? ""}`, { cause });
  }
}

export function tool(name) {
  return join(root, "node_modules/.bin", name);
}

/** Makes a project in a new folder, and installs these packages in it with npm. */
export async function install(directory, ...specifiers) {
  mkdirSync(directory);
  writeFileSync(join(directory, "package.json"), JSON.stringify({ private: true, type: "module" }));
  await run(directory, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", ...specifiers);
  return directory;
}

export function evaluate(directory, code) {
  return run(directory, process.execPath, "--input-type=module", "--eval", code);
}
