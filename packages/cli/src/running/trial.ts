import { resolve } from "node:path";
import type { LoadOptions, Machine, Program } from "@bfsim/core";
import { demangle } from "@bfsim/demangle/node";
import type { RenderOptions } from "@bfsim/explain";
import { asUsage, UsageError } from "../errors.js";
import { readProgram } from "../files/program-file.js";
import { Source } from "../files/source.js";
import { sourceHost } from "../files/source-host.js";
import type { Host } from "../host.js";
import type { Invocation } from "../invocation.js";
import { compareLengths, type Trial } from "./lengths.js";
import { Recording } from "./recording.js";
import { readSetup, type SetupOptions } from "./setup.js";
import { passOutput, renderOptions, type ViewOptions } from "./watch.js";

/** A machine in its first state, with the program loaded. */
export interface Loaded {
  readonly machine: Machine;
  readonly program: Program;
  readonly render: RenderOptions;
}

export interface LinkOptions {
  readonly link?: readonly string[];
  readonly sysroot?: string;
}

async function openSysroot({ directory, env }: Host, given: string | undefined): Promise<LoadOptions["sysroot"]> {
  const { findSysroot, hostFolder } = await import("@bfsim/linux/node");
  const folder = given ?? (env.QEMU_LD_PREFIX || findSysroot());
  return folder === undefined
    ? undefined
    : asUsage("-L", () => hostFolder(resolve(directory, folder), { readOnly: true }));
}

/** Loads a program and tries it once, or with --all-lengths at each length. */
export async function tryProgram(
  invocation: Invocation,
  file: string | undefined,
  options: SetupOptions & ViewOptions & LinkOptions,
  attempt: (loaded: Loaded) => Promise<Trial>,
): Promise<void> {
  if ((file ?? "-") === "-" && options.state === "-")
    throw new UsageError("the program and --state cannot both be standard input");
  const makeMachine = await readSetup(invocation, options);
  const { name, contents } = await readProgram(new Source(invocation.host, file));
  const link: { file: string; contents: string | Uint8Array }[] = [];
  for (const other of options.link ?? []) {
    const { name, contents } = await readProgram(new Source(invocation.host, other));
    link.push({ file: name, contents });
  }
  const sysroot = typeof contents === "string" ? undefined : await openSysroot(invocation.host, options.sysroot);
  const render = await renderOptions(invocation, options);
  const passOn = passOutput(invocation, options.json);
  const attemptAt = (length: number | undefined, write: Recording["write"]): Promise<Trial> => {
    const machine = makeMachine(length);
    return attempt({
      machine,
      program: machine.loadProgram(contents, { file: name, ...sourceHost(invocation), write, link, sysroot, demangle }),
      render,
    });
  };

  if (!options.allLengths) return (await attemptAt(undefined, passOn)).report();
  await compareLengths(invocation, options.json, async (length) => {
    const recording = new Recording();
    const { failure, findings, report } = await attemptAt(length, recording.write);
    return {
      failure,
      findings: () => [...recording.findings, ...findings()],
      report() {
        recording.replay(passOn);
        return report();
      },
    };
  });
}
