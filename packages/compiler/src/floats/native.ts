// Binary32 and binary64 on the host's own arithmetic, which rounds to nearest even. Each operation requires what makes
// the host's result Arm's, with no flag but inexact: no NaN, no overflow, no underflow, and no subnormal that counts.
import { bytesOf, type Expression, type Type } from "@bfsim/behaviour";
import type { BuiltInOperation } from "@bfsim/behaviour/internal";
import { Flag } from "@bfsim/bfloat16/softfloat";
import { fromBinary16, quad, type Range, type Shape, sumError } from "@bfsim/simd";
import { anyTrue, branching, f32x4, f64x2, i32x4, i64x2, int, type Node, shuffle, splat, v128 } from "@bfsim/wasm";
import { splatConstant } from "../lowering/bytes.js";
import type { LaneSet } from "../lowering/lane-set.js";
import { type Lowering, Unsupported } from "../lowering/lowering.js";
import { roundingOf } from "./controls.js";
import { type Estimate, estimate, exponentialSeed, isEstimate } from "./estimates.js";
import { integral, numberIn, productError, toOdd } from "./exact.js";

/** The top 16 bits of the binary64 values from 2⁻¹²⁶ to 2¹²⁷, which are neither tiny nor too large for binary32. */
const FITS_BINARY32: Range = { least: (1023 - 126) << 4, greatest: (1023 + 127) << 4 };

const all = (...masks: Node[]): Node => masks.reduce((a, b) => v128.and(a, b));

/** Up to 16 bytes of lanes of one format. */
export class Native {
  readonly shape: Shape;
  readonly size: number;
  readonly #lowering: Lowering;
  readonly #lanes: LaneSet;

  constructor(lowering: Lowering, type: Type, lanes: LaneSet) {
    if (type !== "f32" && type !== "f64") throw new Unsupported(type);
    this.shape = type === "f32" ? f32x4 : f64x2;
    this.size = bytesOf(type);
    this.#lowering = lowering;
    this.#lanes = lanes;
  }

  number(value: number): Node {
    return numberIn(this.shape, value);
  }

  get leastNormal(): number {
    return this.size === 4 ? 2 ** -126 : 2 ** -1022;
  }

  operand(expression: Expression): Node {
    return this.notFlushed(this.#lowering.vector(expression, this.#lanes));
  }

  /** As binary32. It requires that nothing be flushed. */
  fromBinary16(expression: Expression, flushes: boolean): Node {
    const value = fromBinary16(this.#lowering.quad(expression, this.#lanes).top, false);
    if (flushes) this.require(v128.or(this.isZero(value), v128.not(this.isBelow(value, 2 ** -14))));
    return value;
  }

  notFlushed(value: Node): Node {
    const { flushToZero, flushInputs, alternateHandling } = this.#lowering.controls.environment;
    if (flushToZero || flushInputs || alternateHandling) {
      this.require(
        v128.or(this.isZero(value), this.shape.atMost(this.number(this.leastNormal), this.shape.abs(value))),
      );
    }
    return value;
  }

  require(mask: Node): void {
    this.#lowering.require(mask, this.#lanes, this.size);
  }

  inexactIf(mask: () => Node): void {
    if (this.#lowering.needsInexact) this.#lowering.raise(Flag.inexact, mask(), this.#lanes, this.size);
  }

  isZero(value: Node): Node {
    return this.shape.equal(value, splat(0));
  }

  isBelow(value: Node, bound = Number.POSITIVE_INFINITY): Node {
    return this.shape.less(this.shape.abs(value), this.number(bound));
  }

  /** Finite, and too large to have been tiny before rounding. Binary64 keeps to the range of `productError`. */
  isOrdinary(value: Node): Node {
    const magnitude = this.shape.abs(value);
    return this.#areOrdinary(magnitude, magnitude);
  }

  #areOrdinary(smaller: Node, larger: Node): Node {
    const { shape } = this;
    const [least, greatest] = this.size === 4 ? [this.leastNormal, Number.POSITIVE_INFINITY] : [2 ** -900, 2 ** 1000];
    return v128.and(shape.less(this.number(least), smaller), shape.less(larger, this.number(greatest)));
  }

  /** For binary32: a function of each two lanes as binary64, whose masks or narrowed results are put together again. */
  widely(operands: readonly Node[], compute: (...wide: Node[]) => Node[]): Node[][] {
    const low = compute(...operands.map((operand) => f64x2.promote(operand)));
    if (this.#lanes.length <= 2) return low.map((each) => [each]);
    const high = compute(...operands.map((operand) => f64x2.promote(shuffle(operand, operand, [2, 3, 2, 3]))));
    return low.map((each, at) => [each, high[at]]);
  }

  lowWords([low, high = low]: readonly Node[]): Node {
    return this.#lanes.length === 1 ? low : shuffle(low, high, [0, 2, 4, 6]);
  }

  /** Set where a × b is not exactly `product`. */
  differs(a: Node, b: Node, product: Node): Node {
    if (this.size === 4) {
      return this.lowWords(this.widely([a, b, product], (x, y, z) => [f64x2.unequal(f64x2.mul(x, y), z)])[0]);
    }
    this.require(all(this.isBelow(a, 2 ** 1000), this.isBelow(b, 2 ** 1000)));
    const rounded = f64x2.mul(a, b);
    return v128.or(f64x2.unequal(rounded, product), f64x2.unequal(productError(a, b, rounded), splat(0)));
  }

  add(a: Node, b: Node): Node {
    const sum = this.notFlushed(this.shape.add(a, b));
    // A subnormal sum is exact. Below half the greatest value, no step of finding the error overflows.
    this.require(this.isBelow(sum, this.size === 4 ? 2 ** 126 : 2 ** 1022));
    this.inexactIf(() =>
      v128.or(this.shape.unequal(this.shape.sub(sum, a), b), this.shape.unequal(this.shape.sub(sum, b), a)),
    );
    return sum;
  }

  mul(a: Node, b: Node): Node {
    const product = this.shape.mul(a, b);
    this.require(v128.or(this.isOrdinary(product), all(this.isZero(product), v128.or(this.isZero(a), this.isZero(b)))));
    this.inexactIf(() => this.differs(a, b, product));
    return product;
  }

  div(a: Node, b: Node): Node {
    const quotient = this.shape.div(a, b);
    const isOfZero = all(this.isZero(a), this.isZero(quotient), this.isBelow(b));
    this.require(v128.or(all(this.isOrdinary(quotient), this.isOrdinary(a)), isOfZero));
    this.inexactIf(() => this.differs(quotient, b, a));
    return quotient;
  }

  sqrt(a: Node): Node {
    const root = this.shape.sqrt(a);
    this.require(v128.or(all(this.isOrdinary(root), this.isOrdinary(a)), this.isZero(a)));
    this.inexactIf(() => this.differs(root, root, a));
    return root;
  }

  mulAdd(addend: Node, a: Node, b: Node): Node {
    return this.size === 4 ? this.#mulAddSingle(addend, a, b) : this.#mulAddDouble(addend, a, b);
  }

  /** The product is exact in binary64. Rounding the sum twice is harmless unless an inexact one lands on a tie. */
  #mulAddSingle(addend: Node, a: Node, b: Node): Node {
    const [sums, results, zeros, wereRounded, inexact] = this.widely([addend, a, b], (c, x, y) => {
      const product = f64x2.mul(x, y);
      const sum = f64x2.add(c, product);
      const wasRounded = v128.or(f64x2.unequal(f64x2.sub(sum, c), product), f64x2.unequal(f64x2.sub(sum, product), c));
      const result = f32x4.demote(sum);
      const isZero = f64x2.equal(sum, splat(0));
      return [sum, result, isZero, wasRounded, v128.or(wasRounded, f64x2.unequal(f64x2.promote(result), sum))];
    });
    const result = results.length === 1 ? results[0] : shuffle(results[0], results[1], [0, 2]);
    // The 29 bits that binary32 drops are in the low word.
    const isTie = i32x4.equal(i32x4.shiftLeft(this.lowWords(sums), int(3)), splat(0x8000_0000));
    const isRight = v128.andNot(
      v128.or(this.isOrdinary(result), this.lowWords(zeros)),
      v128.and(isTie, this.lowWords(wereRounded)),
    );
    if (sums.length === 1) this.require(isRight);
    else {
      // A sum that is not zero is at least 2⁻²⁹⁸, so its high word is not zero either.
      const { doubts } = this.#lowering;
      doubts.unlessWithin(quad(shuffle(sums[0], sums[1], [1, 3, 5, 7])), FITS_BINARY32);
      doubts.where(isTie);
      doubts.require(isRight, this.#lowering.activeMask(this.#lanes, 4));
    }
    this.inexactIf(() => this.lowWords(inexact));
    return result;
  }

  /** Boldo and Melquiond's emulation: the two errors are added with rounding to odd, and only then to the rest. */
  #mulAddDouble(addend: Node, a: Node, b: Node): Node {
    const product = f64x2.mul(a, b);
    const sum = f64x2.add(addend, product);
    const errors = [sumError(f64x2, addend, product, sum), productError(a, b, product)] as const;
    const rest = f64x2.add(...errors);
    const restError = sumError(f64x2, ...errors, rest);
    const odd = toOdd(rest, restError);
    // Taking +0 off leaves −0 as it is, where adding would not.
    const corrected = f64x2.sub(sum, f64x2.sub(splat(0), odd));
    // The way from the sum to a tie has few bits, so a rest with many leads to none, and its own rounding is harmless.
    const isShort = i64x2.equal(v128.and(rest, splatConstant((1n << 48n) - 1n, 8)), splat(0));
    const mayTie = anyTrue(v128.and(isShort, this.#lowering.activeMask(this.#lanes, 8) ?? splat(-1)));
    const rounded = branching(mayTie, corrected, f64x2.add(sum, rest));
    // Factors that were widened from a shorter format have 26 bits at most, so their product is exact.
    const result = branching(anyTrue(v128.and(v128.or(a, b), splatConstant((1n << 27n) - 1n, 8))), rounded, sum);
    const isProductFit = v128.or(this.isOrdinary(product), v128.or(this.isZero(a), this.isZero(b)));
    const areFactorsFit = all(this.isBelow(a, 2 ** 1000), this.isBelow(b, 2 ** 1000));
    const isRight = all(isProductFit, areFactorsFit, v128.or(this.isOrdinary(result), this.isZero(result)));
    // Splitting a factor that is too large gives a NaN, so an ordinary result and product are proof enough.
    const magnitudes = [f64x2.abs(result), f64x2.abs(product)];
    const areOrdinary = this.#areOrdinary(f64x2.min(...magnitudes), f64x2.max(...magnitudes));
    const active = this.#lowering.activeMask(this.#lanes, 8);
    this.#lowering.doubts.where(active ? v128.andNot(active, areOrdinary) : v128.not(areOrdinary));
    this.#lowering.doubts.require(isRight, active);
    this.inexactIf(() =>
      v128.or(f64x2.unequal(restError, splat(0)), f64x2.unequal(sumError(f64x2, sum, odd, result), splat(0))),
    );
    return result;
  }

  notNaN(...values: Node[]): void {
    this.require(all(...values.map((value) => this.shape.equal(value, value))));
  }

  /** From 2⁻¹²⁵ to 2¹²⁵ an estimate is normal, and exact in either format. */
  estimate(name: Estimate, a: Node): Node {
    const { shape } = this;
    const size = name === "recipEstimate" ? shape.abs(a) : a;
    this.require(all(shape.atMost(this.number(2 ** -125), size), shape.less(size, this.number(2 ** 125))));
    return estimate(name, shape, a);
  }
}

/** Up to 16 bytes of results, or `undefined` if the host's arithmetic is of no use. */
export function nativeArithmetic(
  lowering: Lowering,
  operation: BuiltInOperation,
  operands: readonly Expression[],
  lanes: LaneSet,
): Node | undefined {
  const { name, result: type } = operation;
  const { alternateHandling } = lowering.controls.environment;
  const rounding = roundingOf(lowering.controls, operation);
  if ((name === "negate" || name === "abs") && !alternateHandling) {
    const sign = splatConstant(1n << BigInt(8 * bytesOf(type) - 1), bytesOf(type));
    return (name === "abs" ? v128.andNot : v128.xor)(lowering.vector(operands[0], lanes), sign);
  }
  if (name === "expSeed") return lowering.vector(exponentialSeed(lowering, operation, operands[0]), lanes);
  if (operands.some((operand) => operand.type !== type)) return undefined;
  const native = new Native(lowering, type, lanes);
  const { shape } = native;
  const [a, b, c] = operands.map((operand) => native.operand(operand));
  if (name === "negate" || name === "abs") {
    native.notNaN(a);
    return shape[name](a);
  }
  if (["min", "max", "minnum", "maxnum", "absmin", "absmax"].includes(name)) {
    native.notNaN(a, b);
    const which = name.includes("min") ? "min" : "max";
    if (name.startsWith("abs")) return shape[which](shape.abs(a), shape.abs(b));
    if (alternateHandling && name === which) return shape[which](b, a);
    return (which === "min" ? v128.or : v128.and)(shape[which](a, b), shape[which](b, a));
  }
  if (name === "roundInt") {
    native.notNaN(a);
    const whole = integral(shape, a, rounding);
    if (operation.settings.raisesInexact) native.inexactIf(() => shape.unequal(whole, a));
    return whole;
  }
  if (isEstimate(name) && !alternateHandling) return native.estimate(name, a);
  if (rounding !== "nearest-even") return undefined;
  if (name === "add" || name === "mul" || name === "div" || name === "sqrt") return native[name](a, b);
  // It differs from a product only for 0 × ∞, which is given up on.
  if (name === "mulx") return native.mul(a, b);
  if (name === "sub") return native.add(a, shape.negate(b));
  if (name === "muladd") return native.mulAdd(a, b, c);
  if (alternateHandling) return undefined;
  if (name === "recipStep") return native.mulAdd(native.number(2), shape.negate(a), b);
  // 3 − a × b is zero or far from tiny, so halving it is exact.
  if (name === "rsqrtStep") return shape.mul(native.mulAdd(native.number(3), shape.negate(a), b), native.number(0.5));
  return undefined;
}
