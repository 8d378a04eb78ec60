import type { Exit, Process } from "@bfsim/linux";
import { InputError } from "@bfsim/state";
import { UsageError } from "../errors.js";
import type { Invocation } from "../invocation.js";
import type { ProfileOptions } from "../running/profile.js";
import type { StopOptions } from "./stopping.js";
import { symbolsOf } from "./symbols.js";

export interface DebuggingOptions extends ProfileOptions, StopOptions {
  readonly gdb?: number;
}

/** Calls `runToEnd` under a debugger, a profile or a stop. Each is loaded only if it is asked for. */
export async function runWatched(
  invocation: Invocation,
  running: Process,
  options: DebuggingOptions,
  runToEnd: () => Exit,
): Promise<Exit> {
  if (options.stopIn && !options.stopAt) throw new UsageError("--stop-in needs --stop-at, to say what to stop at");
  const stopper = options.stopAt && new (await import("./stopping.js")).Stopper(invocation, running, options);
  const reportProfile = await profileProcess(invocation, running, options);
  if (options.gdb !== undefined) {
    const { serveGdb } = await import("@bfsim/gdb/node");
    await serveGdb(running, {
      port: options.gdb,
      onListening: (address, port) => invocation.note(`waiting for a debugger on ${address}:${port}`),
      afterSlice: () => stopper?.tell(),
    });
  }
  let exit: Exit;
  try {
    exit = runToEnd();
  } catch (error) {
    // A process that is halted refuses to run to its end.
    if (!(error instanceof InputError && stopper?.tell())) throw error;
    await reportProfile?.();
    return { status: 1 };
  }
  await reportProfile?.();
  const unknown = stopper?.unknownNames ?? [];
  if (unknown.length === 0) return exit;
  invocation.fail(`--stop-in: the program has no function ${unknown.join(" or ")}, so nothing was watched there`);
  return { ...exit, status: exit.status || 1 };
}

async function profileProcess(
  invocation: Invocation,
  running: Process,
  options: ProfileOptions,
): Promise<(() => Promise<void>) | undefined> {
  if (!options.profile && options.profileJson === undefined) return undefined;
  const symbols = symbolsOf(invocation, running);
  const functionAt = (address: bigint): string | undefined => {
    const image = running.images.find(({ start, end }) => start <= address && address < end);
    return symbols.functionAt(address)?.name ?? (image && `(unnamed, in ${image.path.split("/").at(-1)})`);
  };
  return (await import("../running/profile.js")).startProfile(invocation, running.processor, options, functionAt);
}
