import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { isElf } from "@bfsim/elf";
import { type Exit, Process } from "@bfsim/linux";
import { guestPath, hostClock } from "@bfsim/linux/node";
import { InputError, isFault } from "@bfsim/state";
import { reasonOf, UsageError } from "../errors.js";
import type { CheckOptions } from "../hosting/checks.js";
import type { DebuggingOptions } from "../hosting/debugging.js";
import { parseQemuCpu } from "../hosting/qemu-cpu.js";
import { Sandbox, type SandboxOptions } from "../hosting/sandbox.js";
import { standardStreams } from "../hosting/streams.js";
import type { Invocation } from "../invocation.js";
import { readSetup, type SetupOptions } from "../running/setup.js";

export interface ExecOptions
  extends SandboxOptions,
    CheckOptions,
    DebuggingOptions,
    Pick<SetupOptions, "vl" | "svl" | "cpu" | "simd" | "stepLimit"> {
  readonly qemuCpu?: string;
  readonly env?: readonly string[];
  readonly unset?: readonly string[];
  readonly repeatable?: boolean;
  readonly allLengths?: boolean;
}

/** A shell says nothing of a program that a closed pipe has ended. */
const SIGPIPE = 13;
const WATCHING = ["gdb", "profile", "profileJson", "stopAt", "stopIn"] as const;

export async function exec(
  invocation: Invocation,
  program: string,
  args: readonly string[],
  options: ExecOptions,
): Promise<void> {
  if (options.allLengths) {
    const { execAtAllLengths } = await import("../hosting/all-lengths.js");
    return execAtAllLengths(invocation, (each, vl) =>
      exec(each, program, args, { ...options, allLengths: false, repeatable: true, vl, svl: vl }),
    );
  }
  const { host } = invocation;
  const isChecked = wantsChecks(options);
  const qemuCpu = options.qemuCpu ?? (options.cpu === undefined ? host.env.QEMU_CPU : undefined);
  const { vectorLengths, ...chosen } = qemuCpu ? parseQemuCpu(qemuCpu) : { vectorLengths: undefined };
  const env = environment(invocation, options);
  const sandbox = new Sandbox(invocation, options, env.TMPDIR);
  const bytes = readExecutable(resolve(host.directory, program), program);
  const machine = (await readSetup(invocation, { ...chosen, ...options }))();
  const running = new Process(machine, bytes, {
    ...sandbox.options,
    ...(await standardStreams(host)),
    ...(!options.repeatable && { clock: hostClock(), id: process.pid }),
    // A Windows path means nothing to a Linux program.
    path: /[\\:]/.test(program) ? guestPath(resolve(host.directory, program)) : program,
    args,
    env,
    vectorLengths,
    note: (message) => invocation.note(message),
  });
  const sumUp = isChecked && (await import("../hosting/checks.js")).startChecks(invocation, running, options);
  const finish = (): Exit => runToEnd(running, options);
  const { status, signal, reason } = WATCHING.some((name) => options[name] !== undefined)
    ? await (await import("../hosting/debugging.js")).runWatched(invocation, running, options, finish)
    : finish();
  invocation.status = status;
  sandbox.noteLostFiles(args);
  if (reason && signal !== SIGPIPE) {
    invocation.fail(`${program}: ${reason}`, status);
    (await import("../hosting/symbols.js")).tellBacktrace(invocation, running, signal === undefined);
  }
  if (sumUp) sumUp();
}

function wantsChecks({ checkHeap, checkCalls, keepGoing, excuse, slack }: CheckOptions): boolean {
  if (slack !== undefined && !checkHeap) throw new UsageError("--slack needs --check-heap");
  if (checkHeap || checkCalls) return true;
  if (keepGoing || excuse)
    throw new UsageError(`${excuse ? "--excuse" : "--keep-going"} needs --check-heap or --check-calls`);
  return false;
}

/** A fault that raises no signal, such as the step limit, ends the program with status 1. */
function runToEnd(running: Process, options: ExecOptions): Exit {
  try {
    return running.run(options);
  } catch (error) {
    if (isFault(error)) return { status: 1, reason: error.message };
    throw error;
  }
}

function readExecutable(path: string, name: string): Uint8Array {
  const source = /\.(c|cc|cpp|cxx|s|S)$/.exec(name)?.[1];
  const bytes = readFile(path, name);
  if (!source || isElf(bytes)) return bytes;
  const compiler = `aarch64-linux-gnu-${source.length > 1 ? "g++" : "gcc"}`;
  throw new InputError(`${name} is source code; build it first, as with "${compiler} -O2 ${name} -o program"`);
}

function readFile(path: string, name: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    const hint = existsSync(path) || /[\\/]/.test(name) ? "" : "; give its path, since PATH is not searched";
    throw new InputError(`cannot read ${name}: ${reasonOf(error)}${hint}`);
  }
}

/** As in QEMU, one `-E` or `-U` may name several variables, with commas between them. */
function environment({ host }: Invocation, { env = [], unset = [] }: ExecOptions): Record<string, string | undefined> {
  const variables = { ...host.env };
  for (const name of unset.flatMap((list) => list.split(","))) delete variables[name];
  for (const setting of env.flatMap((list) => list.split(/,(?=\w+=)/))) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (!name) throw new UsageError(`-E takes NAME=VALUE, not "${setting}"`);
    variables[name] = value;
  }
  return variables;
}
