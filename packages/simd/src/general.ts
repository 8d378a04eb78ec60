// Arithmetic for any operands, with all flags, under any FPCR. It takes about five times as
// long as the ordinary arithmetic. Operands and results are four binary32 lanes, as the bits of a `Quad`.
import {
  anyTrue,
  f32x4,
  f64x2,
  i32x4,
  type Node,
  shift32,
  shuffle,
  splat,
  splatDouble,
  splatSingle,
  v128,
} from "@bfsim/wasm";
import { type Rounding, SIGN } from "./quad.js";
import { INFINITY, MAGNITUDE, type Outcome, plus, round, times, type Wide, widen } from "./rounding.js";

const [IOC, DZC, OFC, UFC, IXC, IDC] = [0x01, 0x02, 0x04, 0x08, 0x10, 0x80];
const QUIET = 0x0040_0000;
const DEFAULT_NAN = 0x7fc0_0000;

export interface GeneralControls {
  readonly rounding: Rounding;
  readonly flushToZero: boolean;
  readonly flushInputs: boolean;
  readonly defaultNaN: boolean;
  readonly alternateHandling?: boolean;
  /** Whether tiny results become zero. By default, as `flushToZero` says. */
  readonly flushResults?: boolean;
}

export type Comparison = "equal" | "greater" | "greaterOrEqual" | "unordered";

export interface Flagged {
  readonly bits: Node;
  /** Each lane's FPSR flags. */
  readonly flags: Node;
}

export interface GeneralResult extends Flagged {
  /** Where `unless` is 0, a cheaper way to the same result. */
  readonly shortcut?: Flagged & { readonly unless: Node };
}

interface Operand extends Flagged {
  readonly isNaN: Node;
  readonly isSignalling: Node;
  /** Under alternate handling, a subnormal that was not flushed raises a flag if it counts toward a number. */
  readonly isReported: Node | undefined;
}

const either = (...masks: Node[]): Node => masks.reduce((a, b) => v128.or(a, b));
const flag = (mask: Node, bits: number): Node => v128.and(mask, splat(bits));
const magnitudeOf = (bits: Node): Node => v128.and(bits, splat(MAGNITUDE));
const nanLanes = (bits: Node): Node => f32x4.unequal(bits, bits);
const zeroed = (bits: Node, mask: Node): Node => v128.andNot(bits, v128.and(mask, splat(MAGNITUDE)));
const belowNormal = (bits: Node): Node => i32x4.equal(v128.and(bits, splat(INFINITY)), splat(0));

export class General {
  readonly #controls: GeneralControls;
  /** Of the result: 7 for BFloat16, 10 for binary16, 23 for binary32. */
  readonly #fractionBits: number;

  constructor(controls: GeneralControls, fractionBits: number) {
    this.#controls = controls;
    this.#fractionBits = fractionBits;
  }

  add(first: Node, second: Node, subtract = false): GeneralResult {
    const [a, b] = [this.#unpack(first), this.#unpack(second)];
    const term = subtract ? v128.xor(b.bits, splat(SIGN)) : b.bits;
    const exact = plus(widen(a.bits), widen(term), this.#controls.rounding);
    return { ...this.#finish([a, b], exact), shortcut: this.#unrounded(a, b, f32x4.add(a.bits, term)) };
  }

  mul(first: Node, second: Node): GeneralResult {
    const [a, b] = [this.#unpack(first), this.#unpack(second)];
    const exact = times(widen(a.bits), widen(b.bits));
    return { ...this.#finish([a, b], exact), shortcut: this.#unrounded(a, b, f32x4.mul(a.bits, b.bits)) };
  }

  mulAdd(addend: Node, first: Node, second: Node): Flagged {
    const [c, a, b] = [this.#unpack(addend), this.#unpack(first), this.#unpack(second)];
    const exact = plus(widen(c.bits), times(widen(a.bits), widen(b.bits)), this.#controls.rounding);
    if (this.#controls.alternateHandling) return this.#finish([a, b, c], exact);
    // Zero times infinity is invalid even beside a quiet NaN, so that NaN is treated as no operand.
    const isInvalid = v128.andNot(nanLanes(f32x4.mul(a.bits, b.bits)), either(a.isNaN, b.isNaN, c.isSignalling));
    return this.#finish([{ ...c, isNaN: v128.andNot(c.isNaN, isInvalid) }, a, b], exact);
  }

  /** An inexact quotient or root of 24-bit numbers is too far from a rounding boundary for binary64 to land on one. */
  div(first: Node, second: Node): Flagged {
    const [a, b] = [this.#unpack(first), this.#unpack(second)];
    const [x, y] = [widen(a.bits), widen(b.bits)];
    const isByZero = f32x4.equal(b.bits, splat(0));
    const dividend = { ...a, isReported: a.isReported && v128.andNot(a.isReported, isByZero) };
    const { bits, flags } = this.#finish([dividend, b], [f64x2.div(x[0], y[0]), f64x2.div(x[1], y[1])]);
    const isFiniteLane = v128.and(f32x4.unequal(a.bits, splat(0)), i32x4.greater(splat(INFINITY), magnitudeOf(a.bits)));
    return { bits, flags: v128.or(flags, flag(v128.and(isByZero, isFiniteLane), DZC)) };
  }

  sqrt(value: Node): Flagged {
    const a = this.#unpack(value);
    const [low, high] = widen(a.bits);
    return this.#finish([a], [f64x2.sqrt(low), f64x2.sqrt(high)]);
  }

  /** start − weight × a × b, where 0 × ∞ counts as zero: a Newton-Raphson step. */
  step(start: number, weight: number, first: Node, second: Node): Flagged {
    const [a, b] = [this.#unpack(this.negate(first).bits), this.#unpack(second)];
    const counted = ({ bits }: Operand): Wide => widen(v128.andNot(bits, nanLanes(f32x4.mul(a.bits, b.bits))));
    const product = times(times(counted(a), counted(b)), widen(splatSingle(weight)));
    return this.#finish([a, b], plus(widen(splatSingle(start)), product, this.#controls.rounding));
  }

  /** `integral` gives the whole number for any value but a NaN. */
  roundToIntegral(value: Node, integral: (value: Node) => Node, raisesInexact: boolean): Flagged {
    const a = { ...this.#unpack(value), isReported: undefined };
    const bits = integral(a.bits);
    return this.#withNaNs([a], { bits, flags: raisesInexact ? flag(f32x4.unequal(bits, a.bits), IXC) : splat(0) });
  }

  negate(value: Node): Flagged {
    return this.#withSign(value, v128.xor(value, splat(SIGN)));
  }

  abs(value: Node): Flagged {
    return this.#withSign(value, magnitudeOf(value));
  }

  /** Gives a mask. */
  compare(comparison: Comparison, first: Node, second: Node): Flagged {
    const [a, b] = [this.#unpack(first), this.#unpack(second)];
    const unordered = v128.or(a.isNaN, b.isNaN);
    const { [comparison]: bits } = {
      unordered,
      equal: f32x4.equal(a.bits, b.bits),
      greater: f32x4.less(b.bits, a.bits),
      greaterOrEqual: f32x4.atMost(b.bits, a.bits),
    };
    const isInvalid = comparison.startsWith("greater") ? unordered : v128.or(a.isSignalling, b.isSignalling);
    return { bits, flags: v128.or(flag(isInvalid, IOC), operandFlags([a, b], unordered)) };
  }

  narrow(value: Node): Flagged {
    const a = this.#unpack(value);
    return this.#finish([a], widen(a.bits));
  }

  /** `power` is a signed integer in each lane's top 16 bits. */
  scale(value: Node, power: Node): Flagged {
    const a = this.#unpack(value);
    // Any value times 2³⁰⁰ overflows, and any divided by it is below half the least subnormal.
    const clamped = i32x4.max(i32x4.min(shift32.rightSigned(power, 16), splat(300)), splat(-300));
    const highWords = shift32.left(i32x4.add(clamped, splat(1023)), 20);
    const factor: Wide = [shuffle(splat(0), highWords, [0, 4, 1, 5]), shuffle(splat(0), highWords, [2, 6, 3, 7])];
    return this.#finish([a], times(widen(a.bits), factor));
  }

  /** With `preferNumbers`, a lone quiet NaN loses. */
  extreme(which: "min" | "max", first: Node, second: Node, preferNumbers: boolean): Flagged {
    let [a, b] = [this.#unpack(first), this.#unpack(second)];
    const { alternateHandling } = this.#controls;
    if (alternateHandling && !preferNumbers) {
      const unordered = v128.or(a.isNaN, b.isNaN);
      return {
        bits: f32x4[which](b.bits, a.bits),
        flags: v128.or(flag(unordered, IOC), operandFlags([a, b], unordered)),
      };
    }
    if (preferNumbers) {
      const yielding = (loser: Operand, other: Operand): Operand => {
        const loses = v128.andNot(loser.isNaN, v128.or(loser.isSignalling, other.isNaN));
        return { ...loser, bits: v128.select(other.bits, loser.bits, loses), isNaN: v128.andNot(loser.isNaN, loses) };
      };
      [a, b] = [yielding(a, b), yielding(b, a)];
    }
    const bits = (which === "min" ? v128.or : v128.and)(f32x4[which](a.bits, b.bits), f32x4[which](b.bits, a.bits));
    // Under alternate handling the winner may be subnormal, and then rounding may flush it.
    if (alternateHandling && this.#flushesResults) return this.#finish([a, b], widen(bits));
    return this.#withNaNs([a, b], { bits, flags: splat(0) });
  }

  /** a0 × b0 + a1 × b1 for binary16 factors, rounded once. A signalling NaN comes first whatever the controls. */
  dot(...factors: Node[]): Flagged {
    const operands = factors.map((factor) => this.#unpack(factor));
    const [a0, a1, b0, b1] = operands.map(({ bits }) => widen(bits));
    return this.#withNaNs(operands, this.#round(plus(times(a0, b0), times(a1, b1), this.#controls.rounding)), true);
  }

  /** For the unfused kind, the controls must round to odd and flush. Only default NaNs come out. */
  dotAdd(fused: boolean, addend: Node, ...factors: Node[]): Flagged {
    const [a0, a1, b0, b1] = factors.map((factor) => this.#unpack(factor).bits);
    const product = (a: Node, b: Node): Wide => {
      if (fused) return times(widen(a), widen(b));
      // With 16 significant bits, a product that binary32 must round is one to flush or an infinity anyway.
      const rounded = f32x4.mul(a, b);
      return widen(zeroed(rounded, belowNormal(rounded)));
    };
    const products = this.#round(plus(product(a0, b0), product(a1, b1), this.#controls.rounding));
    const { bits, flags } = this.add(addend, products.bits);
    return { bits, flags };
  }

  /** To E5M2 or E4M3, in each lane's top byte. Of the controls, only alternate handling counts. */
  toFp8(value: Node, isE4M3: boolean, power: number, saturate: boolean): Flagged {
    const [fractionBits, leastExponent, largest, nan] = isE4M3 ? [3, -6, 0x7e, 0x7f] : [2, -14, 0x7b, 0x7e];
    // Moving the format's least exponent onto binary32's makes its patterns the top bits of binary32's.
    const factor = splatDouble(2 ** (power - 126 - leastExponent));
    const { alternateHandling } = this.#controls;
    const outcome = round(times(widen(value), [factor, factor]), fractionBits, "nearest-even", alternateHandling);
    const nanBits = splat((nan << 24) | (alternateHandling ? SIGN : 0));
    const pattern = shift32.right(magnitudeOf(outcome.bits), 23 - fractionBits);
    const overflow = v128.and(
      i32x4.greater(pattern, splat(largest)),
      i32x4.greater(splat(INFINITY), magnitudeOf(value)),
    );
    const limited = i32x4.min(pattern, splat(saturate ? largest : largest + 1));
    const { isNaN: isNaNLane, isSignalling } = this.#unpack(value);
    return {
      bits: v128.select(nanBits, v128.or(shift32.left(limited, 24), flag(value, SIGN)), isNaNLane),
      flags: v128.or(flag(isSignalling, IOC), v128.andNot(roundingFlags({ ...outcome, overflow }), isNaNLane)),
    };
  }

  get #flushesResults(): boolean {
    return this.#controls.flushResults ?? this.#controls.flushToZero;
  }

  /** Under alternate handling the sign of a NaN is left alone. */
  #withSign(value: Node, changed: Node): Flagged {
    const bits = this.#controls.alternateHandling ? v128.select(value, changed, nanLanes(value)) : changed;
    return { bits, flags: splat(0) };
  }

  #unpack(bits: Node): Operand {
    const { flushInputs, alternateHandling } = this.#controls;
    const flushToZero = this.#controls.flushToZero && !alternateHandling;
    const isNaNLane = nanLanes(bits);
    const isSubnormal = v128.and(belowNormal(bits), f32x4.unequal(bits, splat(0)));
    return {
      bits: flushToZero || flushInputs ? zeroed(bits, isSubnormal) : bits,
      flags: flushToZero ? flag(isSubnormal, IDC) : splat(0),
      isNaN: isNaNLane,
      isReported: alternateHandling && !flushInputs ? isSubnormal : undefined,
      isSignalling: v128.and(isNaNLane, i32x4.equal(flag(bits, QUIET), splat(0))),
    };
  }

  #round(exact: Wide): Flagged {
    const { rounding, alternateHandling } = this.#controls;
    const outcome = round(exact, this.#fractionBits, rounding, alternateHandling);
    const { bits, tiny } = outcome;
    if (!this.#flushesResults) return { bits, flags: roundingFlags(outcome) };
    const ofFlushing = splat(alternateHandling ? UFC | IXC : UFC);
    return { bits: zeroed(bits, tiny), flags: v128.select(ofFlushing, roundingFlags(outcome), tiny) };
  }

  /** NaNs and infinities soon spread to every lane, and then there is nothing to round. */
  #unrounded(a: Operand, b: Operand, bits: Node): GeneralResult["shortcut"] {
    const isFiniteLane = i32x4.greater(splat(INFINITY), i32x4.max(magnitudeOf(a.bits), magnitudeOf(b.bits)));
    return { ...this.#withNaNs([a, b], { bits, flags: splat(0) }), unless: anyTrue(isFiniteLane) };
  }

  #finish(operands: readonly Operand[], exact: Wide): Flagged {
    return this.#withNaNs(operands, this.#round(exact));
  }

  /** Replaces whatever NaN the host made with Arm's: the first among the operands, where signalling ones may rank higher. */
  #withNaNs(
    operands: readonly Operand[],
    result: Flagged,
    ranksSignalling = !this.#controls.alternateHandling,
  ): Flagged {
    const propagates = either(...operands.map((operand) => operand.isNaN));
    const isNaNLane = v128.or(propagates, nanLanes(result.bits));
    const isInvalid = either(v128.andNot(isNaNLane, propagates), ...operands.map((operand) => operand.isSignalling));
    let nan = splat(this.#controls.alternateHandling ? SIGN | DEFAULT_NAN : DEFAULT_NAN);
    if (!this.#controls.defaultNaN) {
      for (const kind of ranksSignalling ? (["isNaN", "isSignalling"] as const) : (["isNaN"] as const)) {
        for (const operand of operands.toReversed()) nan = v128.select(operand.bits, nan, operand[kind]);
      }
      nan = v128.and(v128.or(nan, splat(QUIET)), splat(-1 << (23 - this.#fractionBits)));
    }
    return {
      bits: v128.select(nan, result.bits, isNaNLane),
      flags: either(v128.andNot(result.flags, isNaNLane), flag(isInvalid, IOC), operandFlags(operands, isNaNLane)),
    };
  }
}

function operandFlags(operands: readonly Operand[], isNaNLane: Node): Node {
  const reported = operands.flatMap(({ isReported }) => isReported ?? []);
  const ofFlushing = either(...operands.map(({ flags }) => flags));
  return reported.length > 0 ? flag(v128.andNot(either(...reported), isNaNLane), IDC) : ofFlushing;
}

function roundingFlags({ inexact, tiny, overflow }: Outcome): Node {
  return either(flag(inexact, IXC), flag(v128.and(inexact, tiny), UFC), flag(overflow, OFC | IXC));
}
