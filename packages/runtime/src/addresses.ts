import { InputError, type Memory } from "@bfsim/state";

// A program's window of 2 GiB holds its undefined symbols, then the supplied routines, then its sections.
const WINDOW = 2n ** 31n;
const ORIGIN = 0x40_0000n;
export const UNDEFINED_BELOW_ORIGIN = 0x30_0000n;
export const ROUTINES_BELOW_ORIGIN = 0x1000n;

export const STACK_TOP = 0x7fff_f000_0000n;
/** Where a called function returns to. Nothing is mapped there. */
export const RETURN_ADDRESS = 0x7fff_ffff_f000n;

/** The blocks of the supplied `malloc`. Each program has a stretch of its own, since no address is used twice. */
export const heapAddressFor = (origin: bigint): bigint => 0x8000_0000_0000n + (origin / WINDOW) * 2n ** 40n;

/** Each buffer has 4 GiB to itself, so that no stride leads from one into another. */
const FIRST_BUFFER = 0x100_0000_0000n;
const BUFFER_SPACING = 2n ** 32n;

/** Addresses from `first` on, `spacing` apart, that have nothing mapped from `below` under each up to the next. */
function* freeWindows(memory: Memory, first: bigint, spacing: bigint, below: bigint): Generator<bigint, never> {
  for (let start = first - below; start < STACK_TOP - spacing; start += spacing) {
    if (memory.regionsIn(start, Number(spacing)).length === 0) yield start + below;
  }
  throw new InputError("there are too many buffers to give each an address");
}

export function freeOrigin(memory: Memory): bigint {
  return freeWindows(memory, ORIGIN, WINDOW, UNDEFINED_BELOW_ORIGIN).next().value;
}

export function freeBufferAddresses(memory: Memory): Generator<bigint, never> {
  return freeWindows(memory, FIRST_BUFFER, BUFFER_SPACING, 0n);
}
