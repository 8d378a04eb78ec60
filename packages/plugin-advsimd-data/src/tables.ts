import {
  and,
  bytesOf,
  concatenate,
  convert,
  type Expression,
  kept,
  less,
  lookUp,
  perLane,
  pick,
  select,
  set,
  shiftRight,
  type Type,
  unsigned,
  v,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import { ARRANGEMENTS, arrangementOfSize, binary } from "./arrangements.js";
import { needing, requires } from "./requirements.js";

/** The elements of consecutive V registers, as one table. */
function tableOf(first: number, length: number, type: Type): Expression {
  return concatenate(16 / bytesOf(type), ...Array.from({ length }, (_, member) => z(first + member, type)));
}

/** An index past the table gives zero, or for TBX leaves the byte as it was. */
function byBytes(mnemonic: string, keeps: 0 | 1): Forms {
  return [1, 2, 3, 4].map((length) =>
    defineInstruction({
      syntax: `${mnemonic} <Vd>.<T>, <Vn>, <Vm>.<T>`,
      encoding: `0 Q:1 001110 00 0 Rm:5 0 ${binary(length - 1, 2)} ${keeps} 00 Rn:5 Rd:5`,
      operands: { T: arrangementOfSize(0), Vn: list(length, "16b", { prefix: "v" }) },
      requires,
      behaviour({ Rd, Rn, Rm, T }) {
        const [d, indices] = [v(Rd, "u8", 8 << T), v(Rm, "u8", 8 << T)];
        const found = lookUp(tableOf(Rn, length, "u8"), 16 * length, indices);
        return set(d, keeps ? select(less(indices, 16 * length), found, kept(d)) : found);
      },
    }),
  );
}

/** Vm is cut into segments that each hold an index of 2 or 4 bits for every lane, and `<index>` names one. */
function byPackedIndices(indexBits: number, size: number, op2: string, segment: string): Instruction {
  const T = ARRANGEMENTS[2 * size + 1];
  const [type, count, entries] = [unsigned(1 << size), 16 >> size, 1 << indexBits];
  const length = Math.ceil(entries / count);
  return defineInstruction({
    syntax: `luti${indexBits} <Vd>.${T}, <Vn>, <Vm>[<index>]`,
    encoding: `01 001110 ${op2} 0 Rm:5 0 ${segment} 00 Rn:5 Rd:5`,
    operands: { Vn: list(length, T, { prefix: "v" }) },
    requires: needing("lut"),
    behaviour({ Rd, Rn, Rm, index }) {
      const firstBit = (lane: number): number => (index * count + lane) * indexBits;
      const bytes = pick(z(Rm, "u8"), (lane) => firstBit(lane) >> 3);
      const indices = and(
        shiftRight(
          bytes,
          perLane("u8", (lane) => firstBit(lane) & 7),
        ),
        entries - 1,
      );
      return set(v(Rd, type, count), lookUp(tableOf(Rn, length, type), entries, convert(type, indices)));
    },
  });
}

export const tables: FormGroup = defineGroup({
  mnemonics: "luti2 luti4 tbl tbx",
  encodings: ["0x001110 xx0xxxxx 0xxx00"],
  forms: () => [
    byBytes("tbl", 0),
    byBytes("tbx", 1),
    byPackedIndices(2, 0, "10", "index:2 1"),
    byPackedIndices(2, 1, "11", "index:3"),
    byPackedIndices(4, 0, "01", "index:1 10"),
    byPackedIndices(4, 1, "01", "index:2 1"),
  ],
});
