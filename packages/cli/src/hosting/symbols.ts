import { inflateSync } from "node:zlib";
import { formatBacktrace, Symbols } from "@bfsim/backtrace";
import { demangle } from "@bfsim/demangle/node";
import type { Process } from "@bfsim/linux";
import type { Invocation } from "../invocation.js";

const made = new WeakMap<Process, Symbols>();

/** The one reader of a process's symbols, which all that reports on it shares. */
export function symbolsOf(invocation: Invocation, running: Process): Symbols {
  const symbols =
    made.get(running) ??
    new Symbols(() => running.images, { demangle, inflate: inflateSync, note: (text) => invocation.note(text) });
  made.set(running, symbols);
  return symbols;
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
