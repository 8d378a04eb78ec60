import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { funnel, halvesOf } from "./halves.js";
import type { Width } from "./width.js";

/** Takes `size` bits of a register from bit `from` up, and puts them from bit `to` up. A field may wrap at the source. */
export interface FieldMove {
  readonly from: number;
  readonly to: number;
  readonly size: number;
  /** What the other bits become. `sign` has zeros below the field and copies of its top bit above. */
  readonly rest: "zero" | "sign" | "kept";
}

function bitsBetween(first: number, end: number): bigint {
  return (1n << BigInt(end)) - (1n << BigInt(first));
}

/** Every shift by a constant, extension and bitfield move is a rotation and a mask. `d` and `n` index `words`. */
export function moveField(cpu: Cpu, width: Width, d: number, n: number, { from, to, size, rest }: FieldMove): Step {
  const { words } = cpu;
  const { bits } = width;
  const rotation = (from - to) & (bits - 1);
  const amount = rotation & 31;
  // Rotating by 32 swaps the halves, and a W register is its own other half.
  const first = n + (rotation >> 5);
  const second = bits === 32 ? n : n + 1 - (rotation >> 5);
  const field = bitsBetween(to, to + size);
  const [fieldLow, fieldHigh] = halvesOf(field);
  if (rest === "zero") {
    return () => {
      const a = words[first];
      const b = words[second];
      words[d] = funnel(b, a, amount) & fieldLow;
      words[d + 1] = funnel(a, b, amount) & fieldHigh;
    };
  }

  const [keptLow, keptHigh] = halvesOf(rest === "kept" ? bitsBetween(0, bits) ^ field : 0n);
  const [signLow, signHigh] = halvesOf(rest === "sign" ? bitsBetween(to + size, bits) : 0n);
  const top = (from + size - 1) & (bits - 1);
  const signHalf = n + (top >> 5);
  const signShift = 31 - (top & 31);
  return () => {
    const a = words[first];
    const b = words[second];
    const sign = (words[signHalf] << signShift) >> 31;
    words[d] = (funnel(b, a, amount) & fieldLow) | (sign & signLow) | (words[d] & keptLow);
    words[d + 1] = (funnel(a, b, amount) & fieldHigh) | (sign & signHigh) | (words[d + 1] & keptHigh);
  };
}
