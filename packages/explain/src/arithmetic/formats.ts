import type { LaneFormat } from "@bfsim/state";
import type { Value } from "../explanation.js";
import { abbreviated, decimal, type Exact } from "./exact.js";

export interface Format {
  readonly title: string;
  readonly lane: LaneFormat;
  readonly fractionBits: number;
  /** Of the smallest normal number. */
  readonly minExponent: number;
  readonly signBit: number;
  /** The pattern of the largest finite number. */
  readonly largest: number;
  /** E4M3 has none. Its one NaN stands next to its largest number instead. */
  readonly hasInfinity: boolean;
  /** Without its sign. */
  readonly defaultNaN: number;
}

function ieee(title: string, lane: LaneFormat, exponentBits: number, fractionBits: number): Format {
  const infinity = (2 ** exponentBits - 1) * 2 ** fractionBits;
  return {
    title,
    lane,
    fractionBits,
    minExponent: 2 - 2 ** (exponentBits - 1),
    signBit: 2 ** (exponentBits + fractionBits),
    largest: infinity - 1,
    hasInfinity: true,
    defaultNaN: infinity + 2 ** (fractionBits - 1),
  };
}

export const BFLOAT16: Format = ieee("BFloat16", "bf16", 8, 7);
export const BINARY32: Format = ieee("binary32", "f32", 8, 23);
/** By the value of FPMR's format fields. The other values are reserved. */
export const FP8_FORMATS: readonly (Format | undefined)[] = [
  ieee("E5M2", "fp8", 5, 2),
  { ...ieee("E4M3", "fp8", 4, 3), largest: 0x7e, hasInfinity: false, defaultNaN: 0x7f },
];

export const LANE_BYTES: Readonly<Record<LaneFormat, number>> = { fp8: 1, bf16: 2, i16: 2, f32: 4 };

/** A bit pattern taken apart. */
export interface Float {
  readonly format: Format;
  readonly negative: boolean;
  /** The pattern without its sign. */
  readonly magnitude: number;
  readonly kind: "zero" | "subnormal" | "normal" | "inf" | "nan" | "snan";
}

export function float(format: Format, negative: boolean, magnitude: number): Float {
  return { format, negative, magnitude, kind: kindOf(format, magnitude) };
}

function kindOf({ fractionBits, largest, hasInfinity, defaultNaN }: Format, magnitude: number): Float["kind"] {
  if (magnitude === 0) return "zero";
  if (magnitude <= largest) return magnitude < 2 ** fractionBits ? "subnormal" : "normal";
  if (!hasInfinity) return "snan";
  return magnitude === largest + 1 ? "inf" : magnitude < defaultNaN ? "snan" : "nan";
}

export function decode(format: Format, bits: number): Float {
  return float(format, bits >= format.signBit, bits % format.signBit);
}

export function isNaNFloat({ kind }: Float): boolean {
  return kind === "nan" || kind === "snan";
}

/** The value of a finite number. An infinity counts as the next number after the largest. */
export function exactOf({ format, negative, magnitude }: Float): Exact {
  const binade = Math.max(magnitude >>> format.fractionBits, 1) - 1;
  const significand = BigInt(magnitude - binade * 2 ** format.fractionBits);
  return {
    significand: negative ? -significand : significand,
    exponent: binade + format.minExponent - format.fractionBits,
  };
}

export function describe(value: Float): Value {
  const { format, negative, magnitude, kind } = value;
  const size = magnitude > format.largest ? kind : abbreviated(decimal(exactOf({ ...value, negative: false })));
  // E4M3's NaN signals as an operand, but it is also the format's only quiet result.
  const text = `${negative ? "-" : ""}${size === "snan" && !format.hasInfinity ? "nan" : size}`;
  return { format: format.lane, bits: magnitude + (negative ? format.signBit : 0), text };
}

/** An FP8 lane means nothing without FPMR, so it is shown as its bits. */
export function describeBits(format: LaneFormat, bits: number): Value {
  if (format === "i16") return { format, bits, text: String((bits << 16) >> 16) };
  if (format === "fp8") return { format, bits, text: hexOf({ format, bits }) };
  return describe(decode(format === "f32" ? BINARY32 : BFLOAT16, bits));
}

export function hexOf({ format, bits }: Pick<Value, "format" | "bits">): string {
  return `0x${bits.toString(16).padStart(2 * LANE_BYTES[format], "0")}`;
}
