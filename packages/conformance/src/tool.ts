import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { InputError } from "@bfsim/state";

/** Runs an outside program to its end. Its exit status is the caller's to judge. */
export function runTool(command: string, args: readonly string[], input = ""): SpawnSyncReturns<string> {
  const result = spawnSync(command, args, { input, encoding: "latin1", maxBuffer: 2 ** 29, timeout: 600_000 });
  const { code, message } = (result.error ?? {}) as NodeJS.ErrnoException;
  if (code === "ENOENT") throw new InputError(`${command} is not installed`);
  if (code && code !== "EPIPE") throw new InputError(`${command}: ${message}`);
  return result;
}

/** Runs a tool that must succeed, and gives its output. */
export function output(command: string, args: readonly string[], input?: string): string {
  const { status, stdout, stderr } = runTool(command, args, input);
  if (status !== 0) throw new InputError(`${command} failed:\n${stderr.trimEnd()}`);
  return stdout;
}
