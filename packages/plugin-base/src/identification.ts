// The ID registers, as Linux shows them to a process: see its Documentation/arch/arm64/cpu-feature-registers.rst.

import { set, x } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type OperandKind } from "@bfsim/registry";
import type { FeatureSet } from "@bfsim/state";
import { requires } from "./requirements.js";

/**
 * The names have a row for each CRm, and a column for each op2. Linux answers for the named registers of row 0, and for
 * all of rows 2 to 7.
 */
const NAMES: readonly (readonly string[])[] = [
  "MIDR - - - - MPIDR REVIDR -",
  "- - - - - - - -",
  "ID_ISAR0 ID_ISAR1 ID_ISAR2 ID_ISAR3 ID_ISAR4 ID_ISAR5 ID_MMFR4 ID_ISAR6",
  "MVFR0 MVFR1 MVFR2 - ID_PFR2 ID_DFR1 ID_MMFR5 -",
  "ID_AA64PFR0 ID_AA64PFR1 ID_AA64PFR2 - ID_AA64ZFR0 ID_AA64SMFR0 - ID_AA64FPFR0",
  "ID_AA64DFR0 ID_AA64DFR1 ID_AA64DFR2 - ID_AA64AFR0 ID_AA64AFR1 - -",
  "ID_AA64ISAR0 ID_AA64ISAR1 ID_AA64ISAR2 ID_AA64ISAR3 - - - -",
  "ID_AA64MMFR0 ID_AA64MMFR1 ID_AA64MMFR2 ID_AA64MMFR3 ID_AA64MMFR4 - - -",
].map((row) => row.split(" "));

/** The bits that do not depend on features. A field that Linux hides has the value that promises least. */
const FIXED: Readonly<Record<string, bigint>> = {
  // The implementer 0 is reserved for software, so no library takes this for a CPU that it is tuned to.
  MIDR: 0x000f_0000n,
  MPIDR: 0x8000_0000n,
  ID_AA64PFR0: 0x11n,
  ID_AA64DFR0: 0x6n,
  ID_AA64MMFR0: 0x111_ff00_0000n,
};

/** The features that give each value. The field has the greatest for which the CPU has them, or else zero. */
type Levels = string | Readonly<Record<number, string>>;

/** Each register's fields, by their lowest bits. A field with one name is 1 where the CPU has that feature. */
const FIELDS: Readonly<Record<string, Readonly<Record<number, Levels>>>> = {
  ID_AA64PFR0: { 16: "fp16", 20: "fp16", 32: "sve" },
  ID_AA64PFR1: { 24: { 1: "sme", 2: "sme2" } },
  ID_AA64PFR2: { 32: "fp8" },
  ID_AA64ZFR0: {
    0: { 1: "sve2|sme", 2: "sve2p1|sme2p1", 3: "sve2p2|sme2p2" },
    12: "sve2p2|sme2p2",
    16: "sve-bitperm|ssve-bitperm",
    20: { 1: "sve+bf16|sme", 2: "sve+ebf16|sme+ebf16" },
    24: { 1: "sve-b16b16", 2: "sve-bfscale" },
    44: "sve+i8mm|sme+i8mm",
    48: "sve-f16f32mm",
    52: "f32mm",
    56: "f64mm",
  },
  ID_AA64SMFR0: {
    0: "sme-mop4",
    16: "sme-tmop",
    23: "ssve-fexpa",
    25: "ssve-bitperm",
    28: "ssve-fp8dot2",
    29: "ssve-fp8dot4",
    30: "ssve-fp8fma",
    32: "sme",
    33: "sme2",
    34: "sme",
    35: "sme",
    36: { 15: "sme" },
    40: "sme-f8f32",
    41: "sme-f8f16",
    42: "sme-f16f16",
    43: "sme-b16b16",
    44: { 5: "sme2" },
    48: "sme-f64f64",
    52: { 15: "sme-i16i64" },
    56: { 1: "sme2", 2: "sme2p1", 3: "sme2p2" },
    60: "sme-lutv2",
    63: "sme-fa64",
  },
  ID_AA64FPFR0: {
    0: "fp8",
    1: "fp8",
    26: "f8f16mm",
    27: "f8f32mm",
    28: "fp8dot2",
    29: "fp8dot4",
    30: "fp8fma",
    31: "fp8",
  },
  ID_AA64ISAR0: {
    16: "crc",
    20: { 2: "lse" },
    28: "rdm",
    44: "dotprod",
    48: "fp16fml",
    52: { 1: "flagm", 2: "flagm2" },
  },
  ID_AA64ISAR1: {
    12: "jscvt",
    16: "fcma",
    20: { 1: "rcpc", 2: "rcpc2" },
    32: "frintts",
    36: "sb",
    44: { 1: "bf16", 2: "ebf16" },
    52: "i8mm",
  },
  ID_AA64ISAR2: { 0: { 2: "wfxt" }, 16: "mops", 20: "hbc", 52: { 1: "cssc", 2: "cssc+cmpbr" }, 56: "lut" },
  ID_AA64ISAR3: { 4: "faminmax", 16: "lsfe", 28: "fprcvt" },
  ID_AA64MMFR1: { 44: "afp" },
  ID_AA64MMFR2: { 32: "lse" },
};

function contentsOf(name: string, { has }: FeatureSet): bigint {
  let contents = FIXED[name] ?? 0n;
  for (const [lowestBit, field] of Object.entries(FIELDS[name] ?? {})) {
    const levels = Object.entries(typeof field === "string" ? { 1: field } : field);
    const level = Math.max(0, ...levels.filter(([, need]) => has(need)).map(([value]) => Number(value)));
    contents |= BigInt(level) << BigInt(lowestBit);
  }
  return contents;
}

/** The name of the register whose `CRm:op2` is `bits`. */
function nameOf(bits: number): string | undefined {
  const name = NAMES[bits >> 3][bits & 7];
  return name === "-" ? undefined : name;
}

const idRegister: OperandKind = () => {
  const byNumbers = (bits: number): string => `S3_0_C0_C${bits >> 3}_${bits & 7}`;
  const print = (bits: number): string => (nameOf(bits) ? `${nameOf(bits)}_EL1` : byNumbers(bits));
  const answered = Array.from({ length: 64 }, (_, bits) => bits).filter((bits) => bits >= 16 || nameOf(bits));
  return {
    allowed: "an ID register, such as MIDR_EL1 or ID_AA64ISAR0_EL1",
    decode: (bits) => (answered.includes(bits) ? bits : undefined),
    print,
    parse(scanner) {
      const written = scanner.match(/\w+/y)?.[0].toUpperCase();
      return answered.find((bits) => written === print(bits) || written === byNumbers(bits));
    },
  };
};

export const identification: FormGroup = defineGroup({
  mnemonics: "mrs",
  encodings: ["11010101 00111000 00000"],
  forms: () => [
    defineInstruction({
      syntax: "mrs <Xt>, <id>",
      encoding: "1101010100 1 11 000 0000 0 id:6 Rt:5",
      operands: { id: idRegister },
      requires,
      behaviour: ({ Rt, id }, { features }) => set(x(Rt), contentsOf(nameOf(id) ?? "", features)),
    }),
  ],
});
