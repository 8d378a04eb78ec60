import type { Symbols } from "@bfsim/backtrace";
import { readElfHeaders } from "@bfsim/elf";
import type { Process } from "@bfsim/linux";
import { InputError } from "@bfsim/state";
import type { Reporter } from "../reporter.js";
import type { SystemCode } from "../system-code.js";
import { Accesses } from "./accesses.js";
import { Allocator } from "./allocator.js";
import { Blocks } from "./blocks.js";

/** Starts checking the heap of a process that has not yet run. It gives a function that tells whether `malloc` was found. */
export function checkHeap(
  process: Process,
  symbols: Symbols,
  system: SystemCode,
  reporter: Reporter,
  slack: number,
): () => boolean {
  const blocks = new Blocks(process.processor.state.memory);
  const allocator = new Allocator(process, symbols, blocks, reporter);
  const [program] = process.images;
  for (const image of process.images) allocator.replaceIn(image);
  if (!allocator.isFound && readElfHeaders(program.bytes).interpreter === undefined) {
    throw new InputError(
      `cannot check the heap of ${program.path}: it is static, and has no symbol for malloc; if it was stripped, use the file from before that, or link it dynamically`,
    );
  }
  const accesses = new Accesses(process, symbols, system, blocks, reporter, slack);
  const { onImage, onFault, onUnreachable } = process;
  process.onImage = (image) => {
    allocator.replaceIn(image);
    onImage?.(image);
  };
  process.onFault = (fault) => accesses.onFault(fault) ?? onFault?.(fault) ?? "signal";
  process.onUnreachable = (address, access) => {
    accesses.onUnreachable(address, access);
    onUnreachable?.(address, access);
  };
  return () => allocator.isFound;
}
