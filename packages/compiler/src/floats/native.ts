// Binary32 and binary64 on the host's own arithmetic, which rounds to nearest even. Each operation requires what makes
// the host's result Arm's, with no flag but inexact: no NaN, no overflow, no underflow, and no subnormal that counts.
import { bytesOf, type Expression, isSigned, type Type } from "@bfsim/behaviour";
import { type BuiltInOperation, type Computation, isBuiltIn } from "@bfsim/behaviour/internal";
import { Flag } from "@bfsim/bfloat16";
import {
  bytes,
  either,
  extractDouble,
  extractLane,
  f32x4,
  f64x2,
  i32x4,
  int,
  type Node,
  shuffle,
  splat,
  toF64,
  truncated,
  v128,
} from "@bfsim/wasm";
import { assemble, type Byte, bytesOfVector, splatConstant } from "../lowering/bytes.js";
import { fromScalars } from "../lowering/integer-lanes.js";
import type { LaneSet } from "../lowering/lane-set.js";
import { type Lowering, Unsupported } from "../lowering/lowering.js";
import { productError, type Shape, sumError, toOdd } from "./exact.js";

const ROUNDERS = {
  "nearest-even": "nearest",
  "toward-positive": "ceil",
  "toward-negative": "floor",
  "toward-zero": "trunc",
} as const;

const all = (...masks: Node[]): Node => masks.reduce((a, b) => v128.and(a, b));

/** Up to 16 bytes of lanes of one format. */
class Native {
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
    const lanes = this.size === 4 ? new Float32Array(4) : new Float64Array(2);
    return bytes([...new Uint8Array(lanes.fill(value).buffer)]);
  }

  get leastNormal(): number {
    return this.size === 4 ? 2 ** -126 : 2 ** -1022;
  }

  operand(expression: Expression): Node {
    return this.notFlushed(this.#lowering.vector(expression, this.#lanes));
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

  inexactIf(mask: Node): void {
    this.#lowering.raise(Flag.inexact, mask, this.#lanes, this.size);
  }

  isZero(value: Node): Node {
    return this.shape.equal(value, splat(0));
  }

  isBelow(value: Node, bound = Number.POSITIVE_INFINITY): Node {
    return this.shape.less(this.shape.abs(value), this.number(bound));
  }

  /** Finite, and too large to have been tiny before rounding. Binary64 keeps to the range of `productError`. */
  isOrdinary(value: Node): Node {
    const { shape } = this;
    const magnitude = shape.abs(value);
    const [least, greatest] = this.size === 4 ? [this.leastNormal, Number.POSITIVE_INFINITY] : [2 ** -900, 2 ** 1000];
    return v128.and(shape.less(this.number(least), magnitude), shape.less(magnitude, this.number(greatest)));
  }

  /** For binary32: a function of each two lanes as binary64, whose masks or narrowed results are put together again. */
  widely(operands: readonly Node[], compute: (...wide: Node[]) => Node[]): Node[][] {
    const low = compute(...operands.map((operand) => f64x2.promote(operand)));
    if (this.#lanes.length <= 2) return low.map((each) => [each]);
    const high = compute(...operands.map((operand) => f64x2.promote(shuffle(operand, operand, [2, 3, 2, 3]))));
    return low.map((each, at) => [each, high[at]]);
  }

  narrowMask([low, high = low]: readonly Node[]): Node {
    return this.#lanes.length === 1 ? low : shuffle(low, high, [0, 2, 4, 6]);
  }

  /** Set where a × b is not exactly `product`. */
  differs(a: Node, b: Node, product: Node): Node {
    if (this.size === 4) {
      return this.narrowMask(this.widely([a, b, product], (x, y, z) => [f64x2.unequal(f64x2.mul(x, y), z)])[0]);
    }
    this.require(all(this.isBelow(a, 2 ** 1000), this.isBelow(b, 2 ** 1000)));
    const rounded = f64x2.mul(a, b);
    return v128.or(f64x2.unequal(rounded, product), f64x2.unequal(productError(a, b, rounded), splat(0)));
  }

  add(a: Node, b: Node): Node {
    const sum = this.notFlushed(this.shape.add(a, b));
    // A subnormal sum is exact. Below half the greatest value, no step of finding the error overflows.
    this.require(this.isBelow(sum, this.size === 4 ? 2 ** 126 : 2 ** 1022));
    this.inexactIf(
      v128.or(this.shape.unequal(this.shape.sub(sum, a), b), this.shape.unequal(this.shape.sub(sum, b), a)),
    );
    return sum;
  }

  mul(a: Node, b: Node): Node {
    const product = this.shape.mul(a, b);
    this.require(v128.or(this.isOrdinary(product), all(this.isZero(product), v128.or(this.isZero(a), this.isZero(b)))));
    this.inexactIf(this.differs(a, b, product));
    return product;
  }

  div(a: Node, b: Node): Node {
    const quotient = this.shape.div(a, b);
    const isOfZero = all(this.isZero(a), this.isZero(quotient), this.isBelow(b));
    this.require(v128.or(all(this.isOrdinary(quotient), this.isOrdinary(a)), isOfZero));
    this.inexactIf(this.differs(quotient, b, a));
    return quotient;
  }

  sqrt(a: Node): Node {
    const root = this.shape.sqrt(a);
    this.require(v128.or(all(this.isOrdinary(root), this.isOrdinary(a)), this.isZero(a)));
    this.inexactIf(this.differs(root, root, a));
    return root;
  }

  /** The product is exact in binary64. Rounding the sum twice is harmless unless an inexact one lands on a tie. */
  mulAddSingle(addend: Node, a: Node, b: Node): Node {
    const [results, zeros, doubts, inexact] = this.widely([addend, a, b], (c, x, y) => {
      const product = f64x2.mul(x, y);
      const sum = f64x2.add(c, product);
      const wasRounded = v128.or(f64x2.unequal(f64x2.sub(sum, c), product), f64x2.unequal(f64x2.sub(sum, product), c));
      const result = f32x4.demote(sum);
      // Only the low half of each mask is kept, which is where the tie shows.
      const isTie = i32x4.equal(i32x4.shiftLeft(sum, int(3)), splat(0x8000_0000));
      return [
        result,
        f64x2.equal(sum, splat(0)),
        v128.and(isTie, wasRounded),
        v128.or(wasRounded, f64x2.unequal(f64x2.promote(result), sum)),
      ];
    });
    const result = results.length === 1 ? results[0] : shuffle(results[0], results[1], [0, 2]);
    this.require(v128.andNot(v128.or(this.isOrdinary(result), this.narrowMask(zeros)), this.narrowMask(doubts)));
    this.inexactIf(this.narrowMask(inexact));
    return result;
  }

  /** Boldo and Melquiond's emulation: the two errors are added with rounding to odd, and only then to the rest. */
  mulAddDouble(addend: Node, a: Node, b: Node): Node {
    const product = f64x2.mul(a, b);
    const sum = f64x2.add(addend, product);
    const errors = [sumError(f64x2, addend, product, sum), productError(a, b, product)] as const;
    const rest = f64x2.add(...errors);
    const restError = sumError(f64x2, ...errors, rest);
    const odd = toOdd(rest, restError);
    // Taking +0 off leaves −0 as it is, where adding would not.
    const result = f64x2.sub(sum, f64x2.sub(splat(0), odd));
    const isProductFit = v128.or(this.isOrdinary(product), v128.or(this.isZero(a), this.isZero(b)));
    const areFactorsFit = all(this.isBelow(a, 2 ** 1000), this.isBelow(b, 2 ** 1000));
    this.require(all(isProductFit, areFactorsFit, v128.or(this.isOrdinary(result), this.isZero(result))));
    this.inexactIf(
      v128.or(f64x2.unequal(restError, splat(0)), f64x2.unequal(sumError(f64x2, sum, odd, result), splat(0))),
    );
    return result;
  }

  notNaN(...values: Node[]): void {
    this.require(all(...values.map((value) => this.shape.equal(value, value))));
  }

  integral(value: Node, rounding: string): Node {
    const { shape } = this;
    if (rounding !== "nearest-away") return shape[ROUNDERS[rounding as keyof typeof ROUNDERS]](value);
    const whole = shape.trunc(value);
    const isFar = shape.atMost(this.number(0.5), shape.abs(shape.sub(value, whole)));
    return shape.add(whole, v128.or(v128.and(isFar, this.number(1)), v128.and(value, this.number(-0))));
  }
}

function roundingOf({ controls }: Lowering, { settings }: BuiltInOperation): string {
  return (settings.rounding as string | undefined) ?? controls.environment.rounding;
}

/** Up to 16 bytes of results, or `undefined` if the host's arithmetic is of no use. */
export function nativeLanes(lowering: Lowering, computation: Computation, lanes: LaneSet): Byte[] | undefined {
  const { operation, operands, type } = computation;
  if (!isBuiltIn(operation)) return undefined;
  if (["convert", "from-integer", "to-integer"].includes(operation.name)) {
    return lanes
      .split(2)
      .flatMap((two) => bytesOfVector(converted(lowering, operation, operands[0], two), two.length * bytesOf(type)));
  }
  const result = arithmetic(lowering, operation, operands, lanes);
  return result && bytesOfVector(result, lanes.length * bytesOf(type));
}

function arithmetic(
  lowering: Lowering,
  operation: BuiltInOperation,
  operands: readonly Expression[],
  lanes: LaneSet,
): Node | undefined {
  const { name, result: type } = operation;
  const { alternateHandling } = lowering.controls.environment;
  if ((name === "negate" || name === "abs") && !alternateHandling) {
    const sign = splatConstant(1n << BigInt(8 * bytesOf(type) - 1), bytesOf(type));
    return (name === "abs" ? v128.andNot : v128.xor)(lowering.vector(operands[0], lanes), sign);
  }
  if (operands.some((operand) => operand.type !== type)) return undefined;
  const native = new Native(lowering, type, lanes);
  const { shape } = native;
  const [a, b, c] = operands.map((operand) => native.operand(operand));
  if (name === "negate" || name === "abs") {
    native.notNaN(a);
    return shape[name](a);
  }
  if (["min", "max", "minnum", "maxnum"].includes(name)) {
    native.notNaN(a, b);
    const which = name.startsWith("min") ? "min" : "max";
    if (alternateHandling && name === which) return shape[which](b, a);
    return (which === "min" ? v128.or : v128.and)(shape[which](a, b), shape[which](b, a));
  }
  if (name === "roundInt") {
    native.require(native.isBelow(a));
    const whole = native.integral(a, roundingOf(lowering, operation));
    if (operation.settings.raisesInexact) native.inexactIf(shape.unequal(whole, a));
    return whole;
  }
  if (roundingOf(lowering, operation) !== "nearest-even") return undefined;
  if (name === "add" || name === "mul" || name === "div" || name === "sqrt") return native[name](a, b);
  if (name === "sub") return native.add(a, shape.negate(b));
  if (name === "muladd") return type === "f32" ? native.mulAddSingle(a, b, c) : native.mulAddDouble(a, b, c);
  return undefined;
}

/** One or two lanes, by way of binary64. */
function converted(lowering: Lowering, operation: BuiltInOperation, source: Expression, lanes: LaneSet): Node {
  const { result: type, settings } = operation;
  const wide = new Native(lowering, "f64", lanes);
  const rounding = roundingOf(lowering, operation);
  const scale = 2 ** (settings.fractionBits as number);
  let value: Node;
  if (operation.name === "from-integer") {
    value = integersAsDoubles(lowering, source, lanes, wide);
    if (scale !== 1) value = f64x2.mul(value, wide.number(1 / scale));
  } else {
    const native = new Native(lowering, source.type, lanes);
    value = source.type === "f32" ? f64x2.promote(native.operand(source)) : native.operand(source);
  }
  if (operation.name === "to-integer") {
    const scaled = scale === 1 ? value : f64x2.mul(value, wide.number(scale));
    const whole = wide.integral(scaled, rounding);
    const bound = 2 ** (8 * bytesOf(type) - (isSigned(type) ? 1 : 0));
    wide.require(
      all(f64x2.atMost(wide.number(isSigned(type) ? -bound : 0), whole), f64x2.less(whole, wide.number(bound))),
    );
    wide.inexactIf(f64x2.unequal(whole, scaled));
    const toLong = isSigned(type) || bytesOf(type) < 8 ? truncated.signed : truncated.unsigned;
    const longs = fromScalars(
      lanes.lanes.map((_, place) => toLong(extractDouble(whole, place))),
      8,
    );
    return assemble(lanes.lanes.flatMap((_, place) => bytesOfVector(longs, bytesOf(type), 8 * place)));
  }
  if (type === "f64") {
    if (operation.name === "convert") wide.notNaN(value);
    return value;
  }
  if (type !== "f32" || rounding !== "nearest-even") throw new Unsupported("this conversion");
  const narrow = f32x4.demote(value);
  const magnitude = f64x2.abs(value);
  // Infinities pass too, since a maximum often starts from one.
  const isFit = all(f64x2.atMost(wide.number(2 ** -126), magnitude), f64x2.less(magnitude, wide.number(2 ** 127)));
  wide.require(
    v128.or(isFit, v128.or(wide.isZero(value), f64x2.equal(magnitude, wide.number(Number.POSITIVE_INFINITY)))),
  );
  wide.inexactIf(f64x2.unequal(f64x2.promote(narrow), value));
  return narrow;
}

/** It requires that they be exact. */
function integersAsDoubles(lowering: Lowering, source: Expression, lanes: LaneSet, wide: Native): Node {
  const { type } = source;
  if (bytesOf(type) === 4)
    return (isSigned(type) ? f64x2.fromWords : f64x2.fromUnsignedWords)(lowering.vector(source, lanes));
  if (bytesOf(type) !== 8) throw new Unsupported(type);
  const [low, high] = lanes
    .split(1)
    .map((lane) => f64x2.splat((isSigned(type) ? toF64.signed : toF64.unsigned)(lowering.scalar(source, lane))));
  const value = high ? shuffle(low, high, [0, 2]) : low;
  wide.require(wide.isBelow(value, 2 ** 53));
  return value;
}

function comparands(lowering: Lowering, { operands }: Computation, lanes: LaneSet): [Shape, Node, Node] {
  const native = new Native(lowering, operands[0].type, lanes);
  const [a, b] = operands.map((operand) => native.operand(operand));
  native.notNaN(a, b);
  return [native.shape, a, b];
}

/** A mask in lanes of the operands' size. */
export function compareFloats(lowering: Lowering, computation: Computation, lanes: LaneSet): Node {
  const [shape, a, b] = comparands(lowering, computation, lanes);
  const { name } = computation.operation;
  if (name === "unordered") return splat(0);
  return name === "equal" ? shape.equal(a, b) : name === "greater" ? shape.less(b, a) : shape.atMost(b, a);
}

/** NZCV as FCMP sets it. */
export function flagsOfFloats(lowering: Lowering, computation: Computation, lane: LaneSet): Node {
  const [shape, a, b] = comparands(lowering, computation, lane);
  const holds = (mask: Node): Node => extractLane(mask, 4, 0);
  return either(
    holds(shape.less(a, b)),
    int(0x8000_0000),
    either(holds(shape.equal(a, b)), int(0x6000_0000), int(0x2000_0000)),
  );
}
