// The ordinary arithmetic of binary16, and conversions to binary16 and FP8. Operands are finite, and results do not
// overflow. Subnormals are common in so short a range, so they are ordinary unless a control makes them special.
import { f32x4, type Node, splat, v128 } from "@bfsim/wasm";
import type { Guard, Range } from "./guard.js";
import { type OrdinaryControls, powerOfTwo, type Rounded, roundedSum } from "./ordinary.js";
import { type Quad, quad, type Rounding, SIGN } from "./quad.js";
import { BINARY16, E4M3, E5M2, fromFiniteBinary16, type ShortFormat, shorten } from "./short-formats.js";

// These are of binary16 patterns.
const FINITE: Range = { least: 0, greatest: 0x7bff };
const NORMAL: Range = { least: 0x0400, greatest: 0x7bff };
const NOT_NAN: Range = { least: 0, greatest: 0x7c00 };
const NEITHER_NAN_NOR_SUBNORMAL: Range = { least: 0x0400, greatest: 0x7c00 };

/** The top of each format's greatest value in binary32. Nothing up to that can be rounded to more. */
const GREATEST = /* @__PURE__ */ new Map([
  [BINARY16, 0x477f],
  [E5M2, 0x4760],
  [E4M3, 0x43e0],
]);
const resultRanges = /* @__PURE__ */ new Map<string, Range>();

/** The guard folds the checks of one range together, so equal ranges are one object. */
function resultRange(format: ShortFormat, excludesTiny: boolean): Range {
  const range = { least: excludesTiny ? powerOfTwo(format.leastExponent) : 0, greatest: GREATEST.get(format) ?? 0 };
  const key = `${range.least} ${range.greatest}`;
  if (!resultRanges.has(key)) resultRanges.set(key, range);
  return resultRanges.get(key) as Range;
}

export interface RoundedShort extends Rounded {
  /** Not zero in the lanes that were tiny and were rounded. */
  readonly underflow: Node;
}

/** Binary16 operands and results are patterns at the tops of their lanes. */
export class OrdinaryShort {
  readonly #guard: Guard;
  readonly #rounding: Exclude<Rounding, "odd">;
  readonly #subnormalsAreSpecial: boolean;

  constructor(guard: Guard, { rounding, subnormalsAreSpecial }: OrdinaryControls) {
    if (rounding === "odd") throw new RangeError("Nothing rounds to odd in binary16 or FP8");
    this.#guard = guard;
    this.#rounding = rounding;
    this.#subnormalsAreSpecial = subnormalsAreSpecial;
  }

  /** As binary32: a multiple of 2⁻²⁴ below 2¹⁶ with 11 bits, and so a fit factor or term without another check. */
  value(a: Quad): Quad {
    this.#guard.require(a, this.#subnormalsAreSpecial ? NORMAL : FINITE);
    return quad(fromFiniteBinary16(a.top), []);
  }

  /** Patterns that are not NaNs have the order of the binary32 values that they would be. */
  comparand(a: Quad): Quad {
    this.#guard.require(a, this.#subnormalsAreSpecial ? NEITHER_NAN_NOR_SUBNORMAL : NOT_NAN);
    return quad(a.bits, []);
  }

  /** Rounds a binary32 value that is exact or was rounded to odd. A NaN or an infinity is hard. */
  round(value: Node, format = BINARY16): RoundedShort {
    this.#guard.require(quad(value), resultRange(format, this.#subnormalsAreSpecial));
    const { top, inexact, small } = shorten(value, format, this.#rounding);
    return { ...quad(top), inexact, underflow: v128.and(inexact, small) };
  }

  /** A tiny sum is exact, so there is no underflow. */
  add(a: Quad, b: Quad, subtract = false): Rounded {
    const second = this.value(b).bits;
    // Rounding a sum to nearest twice is harmless when the first precision is over twice the second.
    const step = this.#rounding === "nearest-even" ? this.#rounding : "odd";
    const sum = roundedSum(this.value(a).bits, subtract ? v128.xor(second, splat(SIGN)) : second, this.#rounding, step);
    const { bits, inexact } = this.round(sum.bits);
    return { ...quad(bits), inexact: v128.or(inexact, sum.inexact) };
  }

  mul(a: Quad, b: Quad): RoundedShort {
    return this.round(this.#product(a, b));
  }

  mulAdd(addend: Quad, a: Quad, b: Quad): RoundedShort {
    return this.round(roundedSum(this.value(addend).bits, this.#product(a, b), this.#rounding, "odd").bits);
  }

  /** An inexact quotient or root of 11-bit numbers is too far from every 12-bit number for binary32 to round to one. */
  div(a: Quad, b: Quad, isUsed: Node): RoundedShort {
    return this.round(v128.and(f32x4.div(this.value(a).bits, this.value(b).bits), isUsed));
  }

  sqrt(a: Quad): RoundedShort {
    return this.round(f32x4.sqrt(this.value(a).bits));
  }

  #product(a: Quad, b: Quad): Node {
    return f32x4.mul(this.value(a).bits, this.value(b).bits);
  }
}
