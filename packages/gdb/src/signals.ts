// The protocol has numbers of its own for signals, which are those of `info signals` in GDB, in order.

const UNKNOWN = 143;
/** By Linux's number, up to 31. GDB has none for SIGSTKFLT. */
const STANDARD = [0, 1, 2, 3, 4, 5, 6, 10, 8, 9, 30, 11, 31, 13, 14, 15, UNKNOWN].concat([
  20, 19, 17, 18, 21, 22, 16, 24, 25, 26, 27, 28, 23, 32, 12,
]);
const NUMBERS = [...STANDARD, 77, ...Array.from({ length: 31 }, (_, at) => 45 + at), 78];

/** These are the same in Linux and in the protocol. */
export const Signal = { int: 2, trap: 5, abort: 6 };

export function toProtocol(signal: number): number {
  return NUMBERS[signal];
}

/** Linux's number, or -1 for a signal that Linux lacks. */
export function fromProtocol(signal: number): number {
  return NUMBERS.indexOf(signal);
}
