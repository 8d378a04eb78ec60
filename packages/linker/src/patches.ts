import type { Operands, Patch } from "./module.js";

export type Formula = (operands: Operands) => bigint;

const MOVZ_BIT = 1n << 30n;
const MOVK_BIT = 1n << 29n;

const page = (address: bigint): bigint => address & ~0xfffn;
const fitsSigned = (bits: number, value: bigint): boolean => BigInt.asIntN(bits, value) === value;
const fitsUnsigned = (bits: number, value: bigint): boolean => BigInt.asUintN(bits, value) === value;

function insert(word: bigint, value: bigint, shift: number, width: number): bigint {
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
  return (word & ~mask) | ((value << BigInt(shift)) & mask);
}

/** A field of an instruction that counts units of `scale` bytes. */
function field(formula: Formula, shift: number, width: number, scale: bigint, fits = fitsSigned): Patch {
  return {
    size: 4,
    apply(word, operands) {
      const value = formula(operands);
      return value % scale === 0n && fits(width, value / scale) ? insert(word, value / scale, shift, width) : undefined;
    },
  };
}

/** ADR and ADRP keep their low two bits apart. */
function adr(formula: Formula, isChecked = true): Patch {
  return {
    size: 4,
    apply(word, operands) {
      const value = formula(operands);
      return !isChecked || fitsSigned(21, value) ? insert(insert(word, value, 29, 2), value >> 2n, 5, 19) : undefined;
    },
  };
}

/** Each way in which AArch64 code or data holds a value, as a patch that puts a formula's value there. */
export const patches = {
  /** Unless it is `signed`, a value may fit either way. */
  data: (size: number, formula: Formula, range?: "signed"): Patch => ({
    size,
    apply(_, operands) {
      const value = formula(operands);
      return size >= 8 || fitsSigned(8 * size, value) || (!range && fitsUnsigned(8 * size, value)) ? value : undefined;
    },
  }),

  adr,

  /** The formula gives an address. */
  adrp: (formula: Formula, isChecked = true): Patch =>
    adr((operands) => (page(formula(operands)) - page(operands.place)) >> 12n, isChecked),

  /** The immediate of ADD, or of a load or store of `scale` bytes. */
  offset12: (scale: bigint, formula: Formula): Patch => field(formula, 10, 12, scale, fitsUnsigned),

  literal: (formula: Formula): Patch => field(formula, 5, 19, 4n),

  /** A branch to an absent function goes to the next instruction. */
  branch: (width: 14 | 19 | 26): Patch =>
    field(({ target, place, isAbsent }) => (isAbsent ? 4n : target - place), width === 26 ? 0 : 5, width, 4n),

  /** One of a value's four groups of 16 bits. For a `signed` one the sign chooses between MOVZ and MOVN. */
  moveWide: (group: number, formula: Formula, range: "unsigned" | "signed" | "unchecked"): Patch => ({
    size: 4,
    apply(word, operands) {
      const value = BigInt.asIntN(64, formula(operands));
      const isInverted = range === "signed" && value < 0n;
      const part = BigInt.asUintN(64, isInverted ? ~value : value) >> BigInt(16 * group);
      if (range !== "unchecked" && part > 0xffffn) return undefined;
      const chosen = range === "signed" ? (word & ~(MOVZ_BIT | MOVK_BIT)) | (isInverted ? 0n : MOVZ_BIT) : word;
      return insert(chosen, part, 5, 16);
    },
  }),
};
