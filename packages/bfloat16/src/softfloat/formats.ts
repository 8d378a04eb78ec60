import * as core from "../core/formats.js";

/** A value's bit pattern: an unsigned number in a format of up to 32 bits, and an unsigned bigint in binary64. */
export type Bits = number | bigint;

/** One of the four formats below, whose patterns have the type `B`. */
export interface Format<B extends Bits = Bits> {
  readonly name: "BFloat16" | "binary16" | "binary32" | "binary64";
  readonly width: 16 | 32 | 64;
  readonly exponentBits: number;
  readonly fractionBits: number;
  /** The pattern with only the sign set. */
  readonly signBit: B;
}

function describe<B extends Bits>(
  name: Format["name"],
  width: Format["width"],
  exponentBits: number,
  signBit: B,
): Format<B> {
  return Object.freeze({ name, width, exponentBits, fractionBits: width - 1 - exponentBits, signBit });
}

export const BFLOAT16: Format<number> = /* @__PURE__ */ describe("BFloat16", 16, 8, 0x8000);
export const BINARY16: Format<number> = /* @__PURE__ */ describe("binary16", 16, 5, 0x8000);
export const BINARY32: Format<number> = /* @__PURE__ */ describe("binary32", 32, 8, 0x8000_0000);
export const BINARY64: Format<bigint> = /* @__PURE__ */ describe("binary64", 64, 11, 0x8000_0000_0000_0000n);

export function isBinary64(format: Format): boolean {
  return format.width === 64;
}

/** The format in which the routines for words give their result. For binary64 it is that of its stand-ins. */
export function layoutOf(format: Format): core.Format {
  if (format.width !== 16) return core.BINARY32;
  return format.exponentBits === 8 ? core.BFLOAT16 : core.BINARY16;
}

export function unsupportedFormat(format: Format, expected: string): TypeError {
  return new TypeError(`Expected the format ${expected}, but got ${String(format?.name ?? format)}`);
}
