import type { LaneFormat } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import type { Value } from "../explanation.js";
import { abbreviated, decimal, type Exact } from "./exact.js";

export interface Format {
  readonly title: string;
  readonly lane: LaneFormat;
  readonly fractionBits: number;
  /** Of the smallest normal number. */
  readonly minExponent: number;
  readonly signBit: bigint;
  /** The pattern of the largest finite number. */
  readonly largest: bigint;
  /** E4M3 has none. Its one NaN stands next to its largest number instead. */
  readonly hasInfinity: boolean;
  /** Without its sign. */
  readonly defaultNaN: bigint;
}

function ieee(title: string, lane: LaneFormat, exponentBits: number, fractionBits: number): Format {
  const infinite = BigInt(2 ** exponentBits - 1) << BigInt(fractionBits);
  return {
    title,
    lane,
    fractionBits,
    minExponent: 2 - 2 ** (exponentBits - 1),
    signBit: 1n << BigInt(exponentBits + fractionBits),
    largest: infinite - 1n,
    hasInfinity: true,
    defaultNaN: infinite + (1n << BigInt(fractionBits - 1)),
  };
}

export const BFLOAT16: Format = ieee("BFloat16", "bf16", 8, 7);
export const BINARY32: Format = ieee("binary32", "f32", 8, 23);
export const BINARY16: Format = ieee("binary16", "f16", 5, 10);
export const BINARY64: Format = ieee("binary64", "f64", 11, 52);
/** What FPCR.AHP makes of binary16 in a conversion: its top exponent holds numbers, and it has no NaN. */
export const ALTERNATIVE_BINARY16: Format = {
  ...BINARY16,
  title: "the alternative binary16",
  largest: 0x7fffn,
  hasInfinity: false,
};
/** By the value of FPMR's format fields. The other values are reserved. */
export const FP8_FORMATS: readonly (Format | undefined)[] = [
  ieee("E5M2", "fp8", 5, 2),
  { ...ieee("E4M3", "fp8", 4, 3), largest: 0x7en, hasInfinity: false, defaultNaN: 0x7fn },
];

const FORMATS: Partial<Record<LaneFormat, Format>> = { bf16: BFLOAT16, f16: BINARY16, f32: BINARY32, f64: BINARY64 };

export const LANE_BYTES: Readonly<Record<LaneFormat, number>> = {
  fp8: 1,
  bf16: 2,
  f16: 2,
  f32: 4,
  f64: 8,
  i8: 1,
  i16: 2,
  i32: 4,
  i64: 8,
  u8: 1,
  u16: 2,
  u32: 4,
  u64: 8,
};

export function isInteger(format: LaneFormat): boolean {
  return format[0] === "i" || format[0] === "u";
}

/** A bit pattern taken apart. */
export interface Float {
  readonly format: Format;
  readonly negative: boolean;
  /** The pattern without its sign. */
  readonly magnitude: bigint;
  readonly kind: "zero" | "subnormal" | "normal" | "inf" | "nan" | "snan";
}

export function float(format: Format, negative: boolean, magnitude: bigint): Float {
  return { format, negative, magnitude, kind: kindOf(format, magnitude) };
}

function kindOf({ fractionBits, largest, hasInfinity, defaultNaN }: Format, magnitude: bigint): Float["kind"] {
  if (magnitude === 0n) return "zero";
  if (magnitude <= largest) return magnitude < 1n << BigInt(fractionBits) ? "subnormal" : "normal";
  if (!hasInfinity) return "snan";
  return magnitude === largest + 1n ? "inf" : magnitude < defaultNaN ? "snan" : "nan";
}

export function decode(format: Format, bits: bigint): Float {
  return float(format, bits >= format.signBit, bits % format.signBit);
}

export function zero(format: Format, negative: boolean): Float {
  return float(format, negative, 0n);
}

/** The pattern after the largest number, which in E4M3 is its NaN. */
export function infinity(format: Format, negative: boolean): Float {
  return float(format, negative, format.largest + 1n);
}

export function smallNumber(format: Format, value: 1 | 1.5 | 2 | 3): Float {
  // From 1 to 3, each of these numbers is one step of the top fraction bit above the last.
  const topBits = 2 * (1 - format.minExponent) + [1, 1.5, 2, 3].indexOf(value);
  return float(format, false, BigInt(topBits) << BigInt(format.fractionBits - 1));
}

export function isNaNFloat({ kind }: Float): boolean {
  return kind === "nan" || kind === "snan";
}

/** The value of a finite number. An infinity counts as the next number after the largest. */
export function exactOf({ format, negative, magnitude }: Float): Exact {
  const binade = Math.max(Number(magnitude >> BigInt(format.fractionBits)), 1) - 1;
  const significand = magnitude - (BigInt(binade) << BigInt(format.fractionBits));
  return {
    significand: negative ? -significand : significand,
    exponent: binade + format.minExponent - format.fractionBits,
  };
}

/** A value as lane events carry it. */
export type Pattern = Omit<Value, "text">;

export function bitsOf({ bits, highBits = 0 }: Pattern): bigint {
  return (BigInt(highBits) << 32n) | BigInt(bits);
}

export function patternOf(format: LaneFormat, bits: bigint): Pattern {
  const low = { format, bits: Number(BigInt.asUintN(32, bits)) };
  return LANE_BYTES[format] === 8 ? { ...low, highBits: Number(bits >> 32n) } : low;
}

export function floatOf(pattern: Pattern): Float {
  return decode(FORMATS[pattern.format] as Format, bitsOf(pattern));
}

export function integerOf(pattern: Pattern): bigint {
  const bits = bitsOf(pattern);
  return pattern.format[0] === "i" ? BigInt.asIntN(8 * LANE_BYTES[pattern.format], bits) : bits;
}

export function describe(value: Float): Value {
  const { format, negative, magnitude, kind } = value;
  const isBinary64 = format === BINARY64;
  const digits = (): string => abbreviated(decimal(exactOf({ ...value, negative: false }), isBinary64), isBinary64);
  const size = magnitude > format.largest ? kind : digits();
  // E4M3's NaN signals as an operand, but it is also the format's only quiet result.
  const text = `${negative ? "-" : ""}${size === "snan" && !format.hasInfinity ? "nan" : size}`;
  return { ...patternOf(format.lane, magnitude + (negative ? format.signBit : 0n)), text };
}

/** An FP8 lane means nothing without FPMR, so it is shown as its bits. */
export function describeBits(format: LaneFormat, bits: bigint): Value {
  const pattern = patternOf(format, bits);
  if (isInteger(format)) return { ...pattern, text: String(integerOf(pattern)) };
  return format === "fp8" ? { ...pattern, text: hexOf(pattern) } : describe(floatOf(pattern));
}

export function hexOf(pattern: Pattern): string {
  return hex(bitsOf(pattern), 2 * LANE_BYTES[pattern.format]);
}
