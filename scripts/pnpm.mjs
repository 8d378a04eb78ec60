import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { manifestIn, root } from "./workspace.mjs";

/** Runs pnpm in the root, fetching it with npx unless it started this script. Gives its exit status. */
export function pnpm(args, { env, quiet = false } = {}) {
  const isAtHand = basename(process.env.npm_execpath ?? "").startsWith("pnpm");
  const words = [...(isAtHand ? ["pnpm"] : ["npx", "-y", manifestIn(root).packageManager]), ...args];
  // On Windows these commands are batch files, which only a shell can start.
  const shell = process.platform === "win32";
  const [command, ...rest] = words.map((word) => (shell && word.includes(" ") ? `"${word}"` : word));
  const { status, stdout } = spawnSync(command, rest, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ["inherit", quiet ? "pipe" : "inherit", "inherit"],
    maxBuffer: 2 ** 26,
    shell,
  });
  if (status !== 0 && stdout) process.stderr.write(stdout);
  return status ?? 1;
}
