import { inflateSync } from "node:zlib";
import { formatBacktrace, Symbols } from "@bfsim/backtrace";
import type { Machine, Program } from "@bfsim/core";
import { demangle } from "@bfsim/demangle/node";
import type { Process } from "@bfsim/linux";
import type { Invocation } from "../invocation.js";

const made = new WeakMap<Process | Program, Symbols>();

/** The symbols of a process or program. They are read once, and shared by every report on it. */
export function symbolsOf(invocation: Invocation, running: Process | Program): Symbols {
  const symbols =
    made.get(running) ??
    new Symbols(() => running.images, { demangle, inflate: inflateSync, note: (text) => invocation.note(text) });
  made.set(running, symbols);
  return symbols;
}

/** The lines of a backtrace for a program's fault, unless the fault's message says all that they would. */
export function backtraceAfter(invocation: Invocation, machine: Machine, program: Program, message: string): string[] {
  const frames = symbolsOf(invocation, program)
    .backtrace(machine.state)
    .filter(({ image }) => image !== undefined);
  const addsNothing =
    frames.length < 2 && frames.every(({ file, line }) => !line || message.includes(`${file}:${line}`));
  return addsNothing ? [] : formatBacktrace(frames).map((line) => `  ${line}`);
}

/** Says where the current thread is, or each thread, after the message of a failure. */
export function tellBacktrace(invocation: Invocation, running: Process, ofEachThread = false): void {
  for (const thread of ofEachThread ? running.threads : [running.thread]) {
    if (ofEachThread) running.select(thread);
    if (running.threads.length > 1) invocation.tell(`  Thread ${thread.id}:\n`);
    const frames = symbolsOf(invocation, running).backtrace(running.processor.state);
    for (const line of formatBacktrace(frames)) invocation.tell(`    ${line}\n`);
  }
}
