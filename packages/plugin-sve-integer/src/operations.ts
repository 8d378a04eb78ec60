import type { Cpu } from "@bfsim/state";
import type { Producer } from "./elements.js";

/** An operation on two elements. Its result is cut to their width. */
export interface Operation {
  /** Whether the elements come sign-extended. */
  readonly signed?: boolean;
  /** For elements of up to 32 bits, given as int32s. */
  narrow(a: number, b: number, width: number): number;
  /** For 64 bits. An operation without it treats each bit by itself, so the width does not matter. */
  wide?(a: bigint, b: bigint): bigint;
}

export const add: Operation = { narrow: (a, b) => (a + b) | 0, wide: (a, b) => a + b };
export const sub: Operation = { narrow: (a, b) => (a - b) | 0, wide: (a, b) => a - b };
export const mul: Operation = { narrow: (a, b) => Math.imul(a, b), wide: (a, b) => a * b };

export const and: Operation = { narrow: (a, b) => a & b };
export const orr: Operation = { narrow: (a, b) => a | b };
export const eor: Operation = { narrow: (a, b) => a ^ b };
export const bic: Operation = { narrow: (a, b) => a & ~b };

function extremum(signed: boolean, greatest: boolean): Operation {
  // With the top bit flipped, unsigned values compare as signed ones do.
  const flip = signed ? 0 : 1 << 31;
  return {
    signed,
    narrow: (a, b) => ((a ^ flip) > (b ^ flip) === greatest ? a : b),
    wide: (a, b) => (a > b === greatest ? a : b),
  };
}

export const smax = extremum(true, true);
export const smin = extremum(true, false);
export const umax = extremum(false, true);
export const umin = extremum(false, false);

export function absoluteDifference(signed: boolean): Operation {
  const flip = signed ? 0 : 1 << 31;
  return {
    signed,
    narrow: (a, b) => ((a ^ flip) > (b ^ flip) ? a - b : b - a) | 0,
    wide: (a, b) => (a > b ? a - b : b - a),
  };
}

// A shift's amount is unsigned, even where its value is not, and is not taken modulo the width.
export const lsl: Operation = { narrow: (a, b) => (b & ~31 ? 0 : a << b), wide: (a, b) => (b > 63n ? 0n : a << b) };
export const lsr: Operation = { narrow: (a, b) => (b & ~31 ? 0 : (a >>> b) | 0), wide: (a, b) => a >> b };
export const asr: Operation = {
  signed: true,
  narrow: (a, b) => a >> (b & ~31 ? 31 : b),
  wide: (a, b) => a >> BigInt.asUintN(64, b),
};
/** Rounds toward zero. */
export const asrd: Operation = { signed: true, narrow: (a, b) => (a / 2 ** b) | 0, wide: (a, b) => a / (1n << b) };

export function reversed({ signed, narrow, wide }: Operation): Operation {
  return { signed, narrow: (a, b, width) => narrow(b, a, width), wide: wide && ((a, b) => wide(b, a)) };
}

/** Adds `b`, which is small and positive, in the direction of `sign`, and stops at the end of the range. */
export function saturating(sign: number, signed: boolean): Operation {
  return {
    signed,
    narrow(a, b, width) {
      const span = 2 * ((1 << (width - 1)) >>> 0);
      const least = signed ? -span / 2 : 0;
      return Math.min(Math.max((signed ? a : a >>> 0) + sign * b, least), least + span - 1) | 0;
    },
    wide(a, b) {
      const least = signed ? -(1n << 63n) : 0n;
      const most = least + 0xffff_ffff_ffff_ffffn;
      const sum = sign > 0 ? a + b : a - b;
      return sum < least ? least : sum > most ? most : sum;
    },
  };
}

/** Combines the vectors at two addresses. */
export function combine(cpu: Cpu, { signed, narrow, wide }: Operation, size: number, a: number, b: number): Producer {
  const { words, view, vectorBytes } = cpu;
  if (wide && size === 3) {
    const read = (at: number): bigint => (signed ? view.getBigInt64(at, true) : view.getBigUint64(at, true));
    return (to) => {
      for (let at = 0; at < vectorBytes; at += 8) view.setBigInt64(to + at, wide(read(a + at), read(b + at)), true);
    };
  }
  const width = wide ? 8 << size : 32;
  const spare = 32 - width;
  const keep = -1 >>> spare;
  const extension = signed ? -1 : keep | 0;
  const packed = (x: number, y: number): number => {
    let result = 0;
    for (let shift = 0; shift < 32; shift += width) {
      const up = spare - shift;
      result |= (narrow(((x << up) >> spare) & extension, ((y << up) >> spare) & extension, width) & keep) << shift;
    }
    return result;
  };
  const word = width === 32 ? narrow : packed;
  return (to) => {
    for (let at = 0; at < vectorBytes; at += 4)
      words[(to + at) >> 2] = word(words[(a + at) >> 2], words[(b + at) >> 2], 32);
  };
}

/** Combines a Z register with a vector that is made in scratch first. */
export function combineWith(cpu: Cpu, operation: Operation, size: number, Zn: number, second: Producer): Producer {
  const { scratch } = cpu;
  const produce = combine(cpu, operation, size, cpu.readZ(Zn), scratch);
  return (to) => {
    second(scratch);
    produce(to);
  };
}
