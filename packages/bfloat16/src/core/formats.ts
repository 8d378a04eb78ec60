/** What rounding needs to know of a format. Its patterns are signed 32-bit integers, which engines never box. */
export interface Format {
  readonly fractionBits: number;
  /** The exponent of the smallest normal value. */
  readonly minExponent: number;
  readonly signBit: number;
  /** The pattern of the largest finite value. */
  readonly largest: number;
  /** The result for an infinity, and for an overflow that rounds away from zero. */
  readonly infinity: number;
  /** The result for an overflow that rounds toward zero. */
  readonly clamped: number;
  /** The control that flushes tiny results, if any does. */
  readonly flushedBy: "flushToZero" | "flushBinary16" | undefined;
}

export function defineFormat(exponentBits: number, fractionBits: number, overrides?: Partial<Format>): Format {
  const infinity = ((1 << exponentBits) - 1) << fractionBits;
  return {
    fractionBits,
    minExponent: 2 - (1 << (exponentBits - 1)),
    signBit: 1 << (exponentBits + fractionBits),
    largest: infinity - 1,
    infinity,
    clamped: infinity - 1,
    flushedBy: "flushToZero",
    ...overrides,
  };
}

export const BFLOAT16: Format = /* @__PURE__ */ defineFormat(8, 7);
export const BINARY16: Format = /* @__PURE__ */ defineFormat(5, 10, { flushedBy: "flushBinary16" });
/** FPCR.FZ16 does not apply to conversions. */
export const CONVERTED_BINARY16: Format = /* @__PURE__ */ defineFormat(5, 10, { flushedBy: undefined });
export const BINARY32: Format = /* @__PURE__ */ defineFormat(8, 23);

/** The magnitude of a finite pattern of any format. */
export function finiteMagnitude(format: Format, bits: number): number {
  const { fractionBits, minExponent, signBit } = format;
  const binades = Math.max(((bits & ~signBit) >> fractionBits) - 1, 0);
  const significand = (bits & ~signBit) - (binades << fractionBits);
  return significand * powerOfTwo(minExponent + binades - fractionBits);
}

const power = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** 2ⁿ for −1022 ≤ n ≤ 1023. The language lets `**` be inexact, and some engines' is. */
export function powerOfTwo(n: number): number {
  power.setInt32(4, (n + 1023) << 20, true);
  return power.getFloat64(0, true);
}
