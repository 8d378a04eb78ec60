// Operations on one integer or truth value.
import { bitsOf, bytesOf, isSigned, type Type } from "@bfsim/behaviour";
import type { Computation } from "@bfsim/behaviour/internal";
import { either, i32, i64, int, loadInt, loadLong, long, type Node, toI32, toI64 } from "@bfsim/wasm";
import { is64, type Location, Unsupported } from "./lowering.js";

export function integerConstant(type: Type, value: bigint | number | boolean): Node {
  if (bytesOf(type) > 8) throw new Unsupported(type);
  return is64(type) ? long(BigInt(value)) : int(Number(value));
}

export function loadScalar(type: Type, { address, offset }: Location): Node {
  const size = bytesOf(type);
  if (size > 8) throw new Unsupported(type);
  if (size >= 4) return (size === 8 ? loadLong.whole : loadInt.word)(address, offset);
  const [ofByte, ofHalfword] = isSigned(type)
    ? [loadInt.signedByte, loadInt.signedHalfword]
    : [loadInt.byte, loadInt.halfword];
  return (size === 1 ? ofByte : ofHalfword)(address, offset);
}

/** Extends the low bits of an `I32` as its type is extended. */
function normalized(type: Type, value: Node): Node {
  const size = bytesOf(type);
  if (size >= 4 || type === "bool") return value;
  if (isSigned(type)) return (size === 1 ? i32.extend8 : i32.extend16)(value);
  return i32.and(value, int(size === 1 ? 0xff : 0xffff));
}

export function resize(to: Type, from: Type, value: Node): Node {
  if (bytesOf(to) > 8 || bytesOf(from) > 8) throw new Unsupported("128-bit arithmetic");
  if (is64(to)) return is64(from) ? value : (isSigned(from) ? toI64.signed : toI64.unsigned)(value);
  const isWithin = from === "bool" || (bytesOf(from) < bytesOf(to) && (isSigned(to) || !isSigned(from)));
  return isWithin ? value : normalized(to, is64(from) ? toI32.wrap(value) : value);
}

/** The bits of a value above zeros, as a general register holds it. */
export function zeroExtended(type: Type, value: Node): Node {
  if (is64(type)) return value;
  const size = bytesOf(type);
  return toI64.unsigned(size < 4 && isSigned(type) ? i32.and(value, int((1 << (8 * size)) - 1)) : value);
}

export function integerOperation({ operation, operands, type: result }: Computation, [a, b]: readonly Node[]): Node {
  const { name } = operation;
  const [{ type }, second] = operands;
  if (name === "resize" || name === "reinterpret") return resize(result, type, a);
  if (bytesOf(type) > 8) throw new Unsupported("128-bit arithmetic");
  const op = is64(type) ? i64 : i32;
  const width = bitsOf(type);
  const of = (value: number | bigint): Node => integerConstant(type, value);
  const greater = isSigned(type) ? op.greater : op.greaterUnsigned;
  const asUnsigned = (): Node => (width < 32 ? i32.and(a, int((1 << width) - 1)) : a);
  const isSmallAmount = second?.kind === "constant" && (second.value as bigint) < width;
  const orZeroIfFar = (shifted: Node): Node =>
    isSmallAmount ? shifted : either(op.lessUnsigned(b, of(width)), shifted, of(0));
  switch (name) {
    case "add":
    case "sub":
    case "mul":
      return normalized(type, op[name](a, b));
    case "and":
    case "or":
    case "xor":
    case "equal":
      return op[name](a, b);
    case "not":
      return type === "bool" ? i32.isZero(a) : normalized(type, op.xor(a, of(-1)));
    case "greater":
      return greater(a, b);
    case "greaterOrEqual":
      return (isSigned(type) ? op.atLeast : op.atLeastUnsigned)(a, b);
    case "min":
      return either(greater(a, b), b, a);
    case "max":
      return either(greater(a, b), a, b);
    case "div": {
      if (!isSigned(type)) return either(op.isZero(b), of(0), op.divUnsigned(a, either(op.isZero(b), of(1), b)));
      // The host traps on a divisor of 0, and may on −1. For 0, 1 and −1 the product is the quotient.
      const isUnit = op.lessUnsigned(op.add(b, of(1)), of(3));
      return normalized(type, either(isUnit, op.mul(a, b), op.div(a, either(isUnit, of(1), b))));
    }
    case "mulHigh":
      return is64(type) ? productHigh(a, b, isSigned(type)) : narrowProductHigh(type, a, b);
    case "shiftLeft":
      return normalized(type, orZeroIfFar(op.shiftLeft(a, b)));
    case "shiftRight":
      if (!isSigned(type)) return orZeroIfFar(op.shiftRight(a, b));
      return op.shiftRightSigned(a, isSmallAmount ? b : either(op.lessUnsigned(b, of(width)), b, of(width - 1)));
    case "rotateRight":
      if (width >= 32) return op.rotateRight(a, b);
      return normalized(type, i32.rotateRight(i32.mul(asUnsigned(), int(width === 8 ? 0x0101_0101 : 0x0001_0001)), b));
    case "countLeadingZeros":
      return width < 32 ? i32.sub(i32.leadingZeros(asUnsigned()), int(32 - width)) : op.leadingZeros(a);
    case "countOnes":
      return op.ones(asUnsigned());
    case "reverseBits":
    case "reverseBytes":
      return normalized(type, reversed(type, asUnsigned(), name === "reverseBits" ? 1 : 8));
    default:
      throw new Unsupported(name);
  }
}

function narrowProductHigh(type: Type, a: Node, b: Node): Node {
  const wide = isSigned(type) ? toI64.signed : toI64.unsigned;
  return normalized(type, toI32.wrap(i64.shiftRight(i64.mul(wide(a), wide(b)), long(bitsOf(type)))));
}

/** Long multiplication in 32-bit digits. A negative factor is 2⁶⁴ less than its bits, which takes the other one off. */
function productHigh(a: Node, b: Node, isSignedProduct: boolean): Node {
  const low = (value: Node): Node => i64.and(value, long(0xffff_ffff));
  const high = (value: Node): Node => i64.shiftRight(value, long(32));
  const [a0, a1, b0, b1] = [low(a), high(a), low(b), high(b)];
  const middle = i64.add(i64.mul(a1, b0), high(i64.mul(a0, b0)));
  const crossed = i64.add(i64.mul(a0, b1), low(middle));
  const product = i64.add(i64.add(i64.mul(a1, b1), high(middle)), high(crossed));
  const ifNegative = (sign: Node, other: Node): Node => i64.and(i64.shiftRightSigned(sign, long(63)), other);
  return isSignedProduct ? i64.sub(product, i64.add(ifNegative(a, b), ifNegative(b, a))) : product;
}

/** Swaps neighbouring runs of `unit` bits, then of twice as many, and so on. */
function reversed(type: Type, value: Node, unit: number): Node {
  const op = is64(type) ? i64 : i32;
  let result = value;
  for (let run = unit; run < bitsOf(type); run *= 2) {
    const lowRuns = integerConstant(type, BigInt.asUintN(bitsOf(type), -1n) / ((1n << BigInt(run)) + 1n));
    const by = integerConstant(type, run);
    result = op.or(op.shiftLeft(op.and(result, lowRuns), by), op.and(op.shiftRight(result, by), lowRuns));
  }
  return result;
}
