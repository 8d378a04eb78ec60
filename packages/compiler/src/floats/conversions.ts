// Conversions to and from integers and binary64, on the host's arithmetic.
import { bitsOf, bytesOf, type Expression, isSigned, type Type } from "@bfsim/behaviour";
import type { BuiltInOperation } from "@bfsim/behaviour/internal";
import { Flag } from "@bfsim/bfloat16/softfloat";
import { BINARY16, narrowToOdd, type Rounding, shorten, widen } from "@bfsim/simd";
import {
  extractDouble,
  f32x4,
  f64x2,
  i32x4,
  i64,
  long,
  type Node,
  shift32,
  shuffle,
  splat,
  toF64,
  truncated,
  v128,
} from "@bfsim/wasm";
import { type Byte, bytesOfVector } from "../lowering/bytes.js";
import { fromScalars } from "../lowering/integer-lanes.js";
import type { LaneSet } from "../lowering/lane-set.js";
import { type Lowering, Unsupported } from "../lowering/lowering.js";
import { effectiveControls, roundingOf } from "./controls.js";
import { integral, toOdd } from "./exact.js";
import { Native } from "./native.js";

/** Up to 16 bytes of results. */
export function convertedLanes(
  lowering: Lowering,
  operation: BuiltInOperation,
  source: Expression,
  lanes: LaneSet,
): Byte[] {
  const isWide = bytesOf(operation.result) > 4 || bytesOf(source.type) > 4;
  return lanes.split(isWide ? 2 : 4).flatMap((part) => new Conversion(lowering, operation, source, part).bytes());
}

/** Two lanes if either type has 64 bits, and otherwise four. */
class Conversion {
  readonly #lowering: Lowering;
  readonly #operation: BuiltInOperation;
  readonly #source: Expression;
  readonly #lanes: LaneSet;
  readonly #rounding: string;
  readonly #scale: number;
  readonly #single: Native;
  readonly #double: Native;

  constructor(lowering: Lowering, operation: BuiltInOperation, source: Expression, lanes: LaneSet) {
    if (bytesOf(operation.result) > 8 || bytesOf(source.type) > 8) throw new Unsupported("128-bit integers");
    this.#lowering = lowering;
    this.#operation = operation;
    this.#source = source;
    this.#lanes = lanes;
    this.#rounding = roundingOf(lowering.controls, operation);
    this.#scale = 2 ** (operation.settings.fractionBits as number);
    this.#single = new Native(lowering, "f32", lanes);
    this.#double = new Native(lowering, "f64", lanes);
  }

  bytes(): Byte[] {
    const { name, result: type } = this.#operation;
    const isWide = bytesOf(type) === 8 || bytesOf(this.#source.type) === 8;
    if (name === "to-integer") return isWide ? this.#spread(this.#toLongs(), 8) : this.#spread(this.#toWords(), 4);
    if (!isWide && name !== "from-integer") throw new Unsupported("this conversion");
    const halves = name === "from-integer" ? this.#integersAsDoubles() : [this.#asDoubles()];
    if (type === "f64") {
      if (name === "convert") this.#requireNotSpecial(halves[0]);
      return this.#spread(halves[0], 8);
    }
    if (type === "f16") return this.#spread(this.#toBinary16(halves), 4, 2);
    if (type !== "f32") throw new Unsupported(type);
    if (name === "convert") this.#requireFitForBinary32(halves[0]);
    return this.#spread(this.#toBinary32(halves), 4);
  }

  /** The results, which start at byte `first` of lanes that are `spacing` bytes apart. */
  #spread(vector: Node, spacing: number, first = 0): Byte[] {
    const size = bytesOf(this.#operation.result);
    return this.#lanes.lanes.flatMap((_, place) => bytesOfVector(vector, size, spacing * place + first));
  }

  #asSingles(): Node {
    const source = this.#source;
    if (source.type === "f32") return this.#single.operand(source);
    if (source.type !== "f16") throw new Unsupported(source.type);
    const { flushBinary16 } = effectiveControls(this.#operation, this.#lowering.controls);
    return this.#single.fromBinary16(source, flushBinary16);
  }

  #asDoubles(): Node {
    return this.#source.type === "f64" ? this.#double.operand(this.#source) : f64x2.promote(this.#asSingles());
  }

  /** Under AHP, what looks like a binary16 infinity is a number. */
  #requireNotSpecial(value: Node): void {
    if (this.#source.type === "f16") this.#double.require(this.#double.isBelow(value));
    else this.#double.notNaN(value);
  }

  /** The whole numbers for some values, and a mask of those that the result's type holds. Scaling up is exact, or overflows. */
  #whole(native: Native, value: Node): [whole: Node, fits: Node] {
    const { shape } = native;
    const type = this.#operation.result;
    const scaled = this.#scale === 1 ? value : shape.mul(value, native.number(this.#scale));
    const whole = integral(shape, scaled, this.#rounding);
    const [least, bound] = boundsOf(type);
    const fits = v128.and(shape.atMost(native.number(least), whole), shape.less(whole, native.number(bound)));
    native.inexactIf(() => v128.and(fits, shape.unequal(whole, scaled)));
    return [whole, fits];
  }

  /** The host saturates as Arm does, and gives zero for a NaN. */
  #toWords(): Node {
    const type = this.#operation.result;
    const [whole, fits] = this.#whole(this.#single, this.#asSingles());
    this.#lowering.raise(Flag.invalid, v128.not(fits), this.#lanes, 4);
    if (this.#lowering.surroundings.showsUnusual) this.#single.require(fits);
    if (type === "u32") return i32x4.truncateUnsigned(whole);
    const [least, bound] = boundsOf(type);
    const words = i32x4.truncate(whole);
    return type === "i32" ? words : i32x4.max(i32x4.min(words, splat(bound - 1)), splat(least));
  }

  #toLongs(): Node {
    const [whole, fits] = this.#whole(this.#double, this.#asDoubles());
    this.#double.require(fits);
    const toLong = this.#operation.result === "u64" ? truncated.unsigned : truncated.signed;
    return fromScalars(
      this.#lanes.lanes.map((_, place) => toLong(extractDouble(whole, place))),
      8,
    );
  }

  /** Each two lanes, scaled. They are zero or from 2⁻⁶⁴ to 2⁶⁴, and for a narrower result rounded to odd. */
  #integersAsDoubles(): Node[] {
    const [lowering, source, lanes] = [this.#lowering, this.#source, this.#lanes];
    const { type } = source;
    const scaled = (value: Node): Node =>
      this.#scale === 1 ? value : f64x2.mul(value, this.#double.number(1 / this.#scale));
    if (bytesOf(type) === 8) {
      const toDouble = isSigned(type) ? toF64.signed : toF64.unsigned;
      const masked = (mask: bigint): Node => {
        const [low, high] = lanes
          .split(1)
          .map((lane) => f64x2.splat(toDouble(i64.and(lowering.scalar(source, lane), long(mask)))));
        return high ? shuffle(low, high, [0, 2]) : low;
      };
      // Without its low 11 bits an integer fits in binary64, so the two parts give the error of rounding it.
      const value = masked(-1n);
      const error = f64x2.add(f64x2.sub(masked(-0x800n), value), masked(0x7ffn));
      if (this.#operation.result !== "f64") return [scaled(toOdd(value, error))];
      if (this.#rounding === "nearest-even") this.#double.inexactIf(() => f64x2.unequal(error, splat(0)));
      else this.#double.require(this.#double.isZero(error));
      return [scaled(value)];
    }
    const extend = isSigned(type) ? shift32.rightSigned : shift32.right;
    const words =
      bytesOf(type) === 4
        ? lowering.vector(source, lanes)
        : extend(lowering.quad(source, lanes).top, 32 - bitsOf(type));
    const halves = lanes.length > 2 ? [words, shuffle(words, words, [2, 3, 2, 3])] : [words];
    return halves.map((half) => scaled((type === "u32" ? f64x2.fromUnsignedWords : f64x2.fromWords)(half)));
  }

  /** Infinities pass too, since a maximum often starts from one. */
  #requireFitForBinary32(value: Node): void {
    const double = this.#double;
    const magnitude = f64x2.abs(value);
    const isFit = v128.and(f64x2.atMost(double.number(2 ** -126), magnitude), double.isBelow(value, 2 ** 127));
    const isInfinite = f64x2.equal(magnitude, double.number(Number.POSITIVE_INFINITY));
    double.require(v128.or(isFit, v128.or(double.isZero(value), isInfinite)));
  }

  /** For values that neither overflow nor are tiny. The nearest binary32 is at most one step from any other rounding. */
  #toBinary32([low, high = low]: readonly Node[]): Node {
    const rounding = this.#rounding;
    const nearest = low === high ? f32x4.demote(low) : shuffle(f32x4.demote(low), f32x4.demote(high), [0, 2]);
    const back = widen(nearest);
    const where = (test: (exact: Node, rounded: Node) => Node): Node =>
      this.#single.lowWords(low === high ? [test(low, back[0])] : [test(low, back[0]), test(high, back[1])]);
    const inexact = where(f64x2.unequal);
    this.#single.inexactIf(() => inexact);
    if (rounding === "nearest-even") return nearest;
    if (rounding === "nearest-away") throw new Unsupported(rounding);
    const inward = i32x4.add(
      nearest,
      where((exact, rounded) => f64x2.less(f64x2.abs(exact), f64x2.abs(rounded))),
    );
    if (rounding === "toward-zero") return inward;
    if (rounding === "odd") return v128.or(inward, shift32.right(inexact, 31));
    const negative = shift32.rightSigned(nearest, 31);
    return i32x4.sub(inward, (rounding === "toward-negative" ? v128.and : v128.andNot)(inexact, negative));
  }

  /** It requires results that are zero or normal. */
  #toBinary16([low, high = low]: readonly Node[]): Node {
    const [single, rounding] = [this.#single, this.#rounding as Rounding | "nearest-away"];
    if (rounding === "odd" || rounding === "nearest-away") throw new Unsupported(rounding);
    const value = narrowToOdd([low, high]);
    const { top, inexact, small } = shorten(value, BINARY16, rounding);
    const isNormal = v128.andNot(f32x4.atMost(f32x4.abs(value), single.number(BINARY16.greatest)), small);
    single.require(v128.or(isNormal, single.lowWords([low, high].map((half) => this.#double.isZero(half)))));
    single.inexactIf(() => inexact);
    return top;
  }
}

/** An integer type's least value, and one more than its greatest. */
function boundsOf(type: Type): [least: number, bound: number] {
  const bound = 2 ** (bitsOf(type) - (isSigned(type) ? 1 : 0));
  return [isSigned(type) ? -bound : 0, bound];
}
