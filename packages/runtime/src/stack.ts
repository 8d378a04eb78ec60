import type { Memory } from "@bfsim/state";
import { STACK_TOP } from "./addresses.js";

const NAME = "the stack";
const FULL_BYTES = 2 ** 23;
/**
 * With no more than this, a machine stays in the arena that small ones share. One with the full stack needs a
 * WebAssembly memory of its own, and each of those that is alive makes the next slower to get.
 */
const FIRST_BYTES = 2 ** 15;
/** A fault this far below the full stack is an overflow, and is reported as one. */
const OVERFLOW_BYTES = 2n ** 30n;

function map(memory: Memory, size: number): void {
  memory.map({ name: NAME, address: STACK_TOP - BigInt(size), size });
}

/** Maps the top of the stack, unless something is there. Says whether it did. */
export function mapStack(memory: Memory): boolean {
  if (memory.regionAt(STACK_TOP - 1n)) return false;
  map(memory, FIRST_BYTES);
  return true;
}

/** Maps the rest of the stack if the address lies below its top part. Says whether it did. */
export function growStack(memory: Memory, address: bigint | undefined): boolean {
  const top = memory.regionAt(STACK_TOP - 1n);
  if (address === undefined || top?.name !== NAME || top.size !== FIRST_BYTES) return false;
  if (address >= top.address || address < top.address - OVERFLOW_BYTES) return false;
  const contents = memory.read(top.address, top.size);
  memory.unmap(top);
  try {
    map(memory, FULL_BYTES);
  } catch (error) {
    map(memory, FIRST_BYTES);
    throw error;
  } finally {
    memory.write(top.address, contents);
  }
  return true;
}

export function unmapStack(memory: Memory): void {
  const stack = memory.regionAt(STACK_TOP - 1n);
  if (stack?.name === NAME) memory.unmap(stack);
}
