// 64-bit arithmetic on pairs of signed 32-bit halves, which allocates nothing.

import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";

export function halvesOf(value: bigint): [low: number, high: number] {
  return [Number(BigInt.asIntN(32, value)) | 0, Number(BigInt.asIntN(32, value >> 32n)) | 0];
}

/** The carry out of `a + b`, with or without a carry in, given their 32-bit sum. */
export function carryOut(a: number, b: number, sum: number): number {
  return ((a & b) | ((a | b) & ~sum)) >>> 31;
}

/** The 32 bits of `high:low` from bit `amount` up, for an amount of 0 to 31. */
export function funnel(high: number, low: number, amount: number): number {
  return (low >>> amount) | ((high << 1) << (31 - amount));
}

/** The high half of the product of two halves, taken as unsigned. */
export function productHigh(a: number, b: number): number {
  // The double is within 2¹² of a multiple of 2³², so rounding gives the exact quotient.
  return (((a >>> 0) * (b >>> 0) - (Math.imul(a, b) >>> 0)) / 2 ** 32 + 0.5) | 0;
}

/** A step that sets an X register. */
export function setting(cpu: Cpu, Rd: number, value: bigint): Step {
  const { words } = cpu;
  const d = cpu.writeX(Rd);
  const [low, high] = halvesOf(value);
  return () => {
    words[d] = low;
    words[d + 1] = high;
  };
}
