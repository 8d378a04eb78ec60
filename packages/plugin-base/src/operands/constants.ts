// The immediates that stand for a whole register's value.

import { decodeBitmask, encodeBitmask, fromFields, type OperandKind, type Scanner } from "@bfsim/registry";
import type { Width } from "../width.js";

/** Takes a constant as an unsigned value. Above a W register's bits, it may have all zeros or all ones. */
function readValue(scanner: Scanner, { bits }: Width, invert: boolean): bigint | undefined {
  const value = scanner.constant();
  if (value === undefined) return undefined;
  const above = BigInt.asIntN(64, value) >> BigInt(bits);
  if (above !== 0n && above !== -1n) return scanner.fail(`the value does not fit in ${bits} bits`);
  return BigInt.asUintN(bits, invert ? ~value : value);
}

export function bitmaskValue({ bits }: Width, field: number): bigint {
  return BigInt.asUintN(bits, decodeBitmask(field) ?? 0n);
}

/** A logical immediate, written as AND, BIC or MOV has it. Its value is its bits. */
export function bitmask(width: Width, style: "hex" | "inverted" | "decimal"): OperandKind {
  return () => ({
    allowed: "a bitmask (a rotated run of ones, which may repeat)",
    decode: (bits) => (decodeBitmask(bits) === undefined ? undefined : bits),
    print(bits) {
      const value = bitmaskValue(width, bits);
      if (style === "decimal") return `${BigInt.asIntN(width.bits, value)}`;
      return `0x${BigInt.asUintN(width.bits, style === "inverted" ? ~value : value).toString(16)}`;
    },
    parse(scanner) {
      const value = readValue(scanner, width, style === "inverted");
      return value === undefined ? undefined : encodeBitmask(width.bits === 32 ? value | (value << 32n) : value);
    },
  });
}

/** What MOVZ, or MOVN if `invert`, makes of `hw:imm16`. */
export function wideValue({ bits }: Width, field: number, invert: boolean): bigint {
  const value = BigInt(field & 0xffff) << BigInt(16 * (field >> 16));
  return BigInt.asUintN(bits, invert ? ~value : value);
}

/** The `hw:imm16` with which MOVZ makes an unsigned value, if it can. */
function wideField(value: bigint): number | undefined {
  const hw = [0, 1, 2, 3].find((halfword) => (value & ~(0xffffn << BigInt(16 * halfword))) === 0n);
  return hw === undefined ? undefined : (hw << 16) | Number(value >> BigInt(16 * hw));
}

export function isWideValue({ bits }: Width, value: bigint): boolean {
  return (wideField(value) ?? wideField(BigInt.asUintN(bits, ~value))) !== undefined;
}

/** The value of a MOV that is MOVZ, or MOVN if `invert`. Of the ways to make a value, only the first is defined. */
export function wideConstant(width: Width, invert: boolean): OperandKind {
  return fromFields(["hw", "imm16"], () => ({
    allowed: invert
      ? "the inverse of a 16-bit value at a multiple of 16 bits"
      : "a 16-bit value at a multiple of 16 bits",
    decode(bits) {
      const isLowestShift = wideField(wideValue(width, bits, false)) === bits;
      const yieldsToMovz = invert && wideField(wideValue(width, bits, true)) !== undefined;
      return isLowestShift && !yieldsToMovz ? bits : undefined;
    },
    print: (bits) => `${BigInt.asIntN(width.bits, wideValue(width, bits, invert))}`,
    parse(scanner) {
      const value = readValue(scanner, width, invert);
      return value === undefined ? undefined : wideField(value);
    },
  }));
}
