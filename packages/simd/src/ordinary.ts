// Arithmetic in binary32 for operands whose ranges rule out NaNs, infinities, overflow, underflow and
// flushing. Under those ranges the only flag is inexact, and FPCR matters only through its rounding mode.
import { f32x4, i32x4, type Node, shift32, splat, v128 } from "@bfsim/wasm";
import type { Guard, Range } from "./guard.js";
import { type Quad, quad, type Rounding, SIGN } from "./quad.js";

/** As a BFloat16 pattern. */
export function powerOfTwo(exponent: number): number {
  return (exponent + 127) << 7;
}

/** The product of two BFloat16 factors is exact in binary32, at most 2¹²⁰, and a multiple of 2⁻¹¹⁶. */
const FACTOR: Range = { least: /* @__PURE__ */ powerOfTwo(-51), greatest: /* @__PURE__ */ powerOfTwo(60) };
/** Sums of these cannot overflow, and a subnormal sum is exact. */
const TERM: Range = { least: 0, greatest: /* @__PURE__ */ powerOfTwo(126) };
/** These are also multiples of 2⁻¹²⁶, so no sum of them is subnormal. */
const COARSE_TERM: Range = { least: /* @__PURE__ */ powerOfTwo(-103), greatest: /* @__PURE__ */ powerOfTwo(126) };
const NOT_NAN: Range = { least: 0, greatest: 0x7f80 };
const NEITHER_NAN_NOR_SUBNORMAL: Range = { least: /* @__PURE__ */ powerOfTwo(-126), greatest: 0x7f80 };

export interface OrdinaryControls {
  readonly rounding: Rounding;
  /** Whether a subnormal is flushed or raises a flag: with FZ, FIZ or AH. */
  readonly subnormalsAreSpecial: boolean;
}

export interface Rounded extends Quad {
  /** Not zero in the lanes that were rounded. */
  readonly inexact: Node;
}

/** Each method tells the guard what its result depends on. */
export class Ordinary {
  readonly #guard: Guard;
  readonly #rounding: Rounding;
  readonly #term: Range;
  readonly #comparand: Range;

  constructor(guard: Guard, { rounding, subnormalsAreSpecial }: OrdinaryControls) {
    this.#guard = guard;
    this.#rounding = rounding;
    this.#term = subnormalsAreSpecial ? COARSE_TERM : TERM;
    this.#comparand = subnormalsAreSpecial ? NEITHER_NAN_NOR_SUBNORMAL : NOT_NAN;
  }

  add(a: Quad, b: Quad): Rounded {
    return this.#addTerms(this.#asTerm(a), this.#asTerm(b), false);
  }

  sub(a: Quad, b: Quad): Rounded {
    return this.#addTerms(this.#asTerm(a), this.#asTerm(b), true);
  }

  mul(a: Quad, b: Quad): Rounded {
    return toBFloat16(this.#product(a, b), this.#rounding);
  }

  mulAdd(addend: Quad, a: Quad, b: Quad): Rounded {
    return toBFloat16(
      roundedSum(this.#asTerm(addend), this.#product(a, b), this.#rounding, "odd").bits,
      this.#rounding,
    );
  }

  /** Both terms and the result are binary32. */
  addWide(a: Quad, b: Quad): Rounded {
    return roundedSum(this.#asTerm(a), this.#asTerm(b), this.#rounding);
  }

  mulAddWide(addend: Quad, a: Quad, b: Quad): Rounded {
    return roundedSum(this.#asTerm(addend), this.#product(a, b), this.#rounding);
  }

  /** Since the products are exact, the fused and unfused kinds differ only in their controls. */
  dotAdd(addend: Quad, a0: Quad, a1: Quad, b0: Quad, b1: Quad): Rounded {
    const products = roundedSum(this.#product(a0, b0), this.#product(a1, b1), this.#rounding);
    // The result exceeds a term's limit by 2¹²¹ at most, which leaves room for one more such step.
    const sum = roundedSum(this.#asTerm(addend), products.bits, this.#rounding);
    return { ...sum, inexact: v128.or(sum.inexact, products.inexact), isTerm: !addend.isTerm };
  }

  narrow(a: Quad): Rounded {
    this.#guard.require(a, COARSE_TERM);
    return toBFloat16(a.bits, this.#rounding);
  }

  /** −0 is less than +0, unless `secondOfZeros` says that two zeros give the second. */
  extreme(which: "min" | "max", a: Quad, b: Quad, secondOfZeros: boolean): Quad {
    this.#guard.require(a, this.#comparand);
    this.#guard.require(b, this.#comparand);
    const second = f32x4[which](b.bits, a.bits);
    const bits = secondOfZeros ? second : (which === "min" ? v128.or : v128.and)(second, f32x4[which](a.bits, b.bits));
    return quad(bits, [...a.origins, ...b.origins]);
  }

  /** With `sparingNaNs`, as under FPCR.AH, a NaN is hard. */
  negate(a: Quad, sparingNaNs: boolean): Quad {
    if (sparingNaNs) this.#guard.require(a, NOT_NAN);
    return quad(v128.xor(a.bits, splat(SIGN)), a.origins);
  }

  #addTerms(a: Node, b: Node, subtract: boolean): Rounded {
    const second = subtract ? v128.xor(b, splat(SIGN)) : b;
    if (this.#rounding !== "nearest-even")
      return toBFloat16(roundedSum(a, second, this.#rounding, "odd").bits, this.#rounding);
    // Rounding a sum to nearest twice is harmless when the first precision is over twice the second.
    const rounded = toBFloat16(subtract ? f32x4.sub(a, b) : f32x4.add(a, b), this.#rounding);
    return { ...rounded, inexact: v128.or(rounded.inexact, roundedSum(a, second, this.#rounding).inexact) };
  }

  #asTerm(value: Quad): Node {
    if (!value.isTerm) this.#guard.require(value, this.#term);
    return value.bits;
  }

  #product(a: Quad, b: Quad): Node {
    this.#guard.require(a, FACTOR);
    this.#guard.require(b, FACTOR);
    return f32x4.mul(a.bits, b.bits);
  }
}

/** a + b in binary32, rounded as `step` says. `rounding` decides the sign of a zero. */
export function roundedSum(a: Node, b: Node, rounding: Rounding, step = rounding): Rounded {
  let sum = f32x4.add(a, b);
  // Taking the larger term from the sum is exact, so one bracket is the error. The other is zero or has
  // the error's sign, since rounding is monotonic.
  const error = f32x4.add(f32x4.sub(b, f32x4.sub(sum, a)), f32x4.sub(a, f32x4.sub(sum, b)));
  const inexact = f32x4.unequal(error, splat(0));
  if (rounding === "toward-negative") {
    sum = v128.or(sum, v128.and(f32x4.equal(sum, splat(0)), v128.and(v128.or(a, b), splat(SIGN))));
  }
  if (step === "nearest-even") return { ...quad(sum), inexact };
  const truncated = i32x4.add(sum, v128.and(shift32.rightSigned(v128.xor(error, sum), 31), inexact));
  if (step === "toward-zero") return { ...quad(truncated), inexact };
  if (step === "odd") return { ...quad(v128.or(truncated, shift32.right(inexact, 31))), inexact };
  return { ...quad(i32x4.sub(truncated, whereOutward(inexact, sum, step))), inexact };
}

/** `value` in the lanes whose sign makes a directed rounding go away from zero. */
function whereOutward(value: Node, signed: Node, rounding: Rounding): Node {
  return (rounding === "toward-negative" ? v128.and : v128.andNot)(value, shift32.rightSigned(signed, 31));
}

/** Rounds a binary32 value that is exact or was rounded to odd. */
function toBFloat16(value: Node, rounding: Rounding): Rounded {
  let top = value;
  if (rounding === "nearest-even") {
    top = i32x4.add(i32x4.add(value, splat(0x7fff)), shift32.right(shift32.left(value, 15), 31));
  } else if (rounding === "odd") top = v128.or(value, i32x4.add(v128.and(value, splat(0xffff)), splat(0xffff)));
  else if (rounding !== "toward-zero") top = i32x4.add(value, whereOutward(splat(0xffff), value, rounding));
  return { ...quad(v128.and(top, splat(0xffff_0000))), top, inexact: shift32.left(value, 16) };
}
