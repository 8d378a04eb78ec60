import {
  add,
  and,
  type Context,
  concatenate,
  convert,
  type Expression,
  less,
  lessOrEqual,
  lookUp,
  perLane,
  pick,
  type Statement,
  shiftRight,
  z,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  list,
  modes,
  type Operands,
} from "@bfsim/registry";
import { setActive, setZ, unsignedOf, vectors } from "../elements.js";
import { binary, LETTERS, SIZES, T } from "../operands.js";
import { sve, sve2, sve2p1 } from "../requirements.js";
import { tooShort } from "../shapes.js";

function tbl(size: number, count: number): Instruction {
  const type = unsignedOf(size);
  return defineInstruction({
    syntax: `tbl <Zd>.${LETTERS[size]}, <Zn>, <Zm>.${LETTERS[size]}`,
    encoding: `00000101 ${binary(size)} 1 Zm:5 ${count === 1 ? "001100" : "001010"} Zn:5 Zd:5`,
    operands: { Zn: list(count, LETTERS[size]) },
    requires: count === 1 ? sve : sve2,
    behaviour({ Zd, Zn, Zm }, { vectorBytes }) {
      const elements = vectorBytes >> size;
      return setZ(Zd, lookUp(concatenate(elements, ...vectors(Zn, count, type)), count * elements, z(Zm, type)));
    },
  });
}

/** Each index counts within its own 128-bit segment. One past its end gives zero, or if it `merges` changes nothing. */
function lookUpInSegments(
  { Zd, Zn, Zm }: Operands,
  size: number,
  { vectorBytes }: Context,
  merges: boolean,
): Statement {
  const [type, width] = [unsignedOf(size), 16 >> size];
  const starts = perLane(type, (lane) => lane - (lane % width));
  const found = lookUp(z(Zn, type), vectorBytes >> size, add(z(Zm, type), starts));
  return setActive(Zd, found, less(z(Zm, type), width), merges);
}

function tblq(size: number): Instruction {
  return defineInstruction({
    syntax: `tblq <Zd>.${LETTERS[size]}, <Zn>, <Zm>.${LETTERS[size]}`,
    encoding: `01000100 ${binary(size)} 0 Zm:5 111110 Zn:5 Zd:5`,
    operands: { Zn: list(1, LETTERS[size]) },
    requires: sve2p1,
    behaviour: (operands, context) => lookUpInSegments(operands, size, context, false),
  });
}

/** The fields of `width` bits that are packed in a register, from number `first` on. */
function packedFields(number: number, width: number, first: number): Expression {
  const bytes = pick(z(number, "u8"), (lane) => ((first + lane) * width) >> 3);
  return and(
    shiftRight(
      bytes,
      perLane("u8", (lane) => ((first + lane) * width) % 8),
    ),
    2 ** width - 1,
  );
}

/** The table has an entry for each index of `width` bits, shared evenly among `count` registers. */
function luti(width: number, size: number, count: number, row: string): Instruction {
  const [type, entries] = [unsignedOf(size), 2 ** width];
  return defineInstruction({
    syntax: `luti${width} <Zd>.${LETTERS[size]}, <Zn>, <Zm>[<index>]`,
    encoding: `01000101 ${row} Zn:5 Zd:5`,
    operands: { Zn: list(count, LETTERS[size]) },
    requires: { features: ["lut", "sve2|sme2"], mode: modes.sveStreamingWithSme2 },
    behaviour({ Zd, Zn, Zm, index }, { vectorBytes }) {
      const table = concatenate(entries / count, ...vectors(Zn, count, type));
      const indices = convert(type, packedFields(Zm, width, index * (vectorBytes >> size)));
      return tooShort(vectorBytes, (entries / count) << size) || setZ(Zd, lookUp(table, entries, indices));
    },
  });
}

export const lookUps: FormGroup = defineGroup({
  mnemonics: "luti2 luti4 tbl tblq tbx tbxq",
  encodings: ["00000101 xx1xxxxx 001", "01000100 xx0xxxxx 111110", "01000101 xx1xxxxx 101"],
  forms: () => [
    SIZES.map((size) => [tbl(size, 1), tbl(size, 2), tblq(size)]),
    defineInstruction({
      syntax: "tbx <Zd>.<T>, <Zn>.<T>, <Zm>.<T>",
      encoding: "00000101 T:2 1 Zm:5 001011 Zn:5 Zd:5",
      operands: { T },
      requires: sve2,
      behaviour({ Zd, Zn, Zm, T }, { vectorBytes }) {
        const [indices, elements] = [z(Zm, unsignedOf(T)), vectorBytes >> T];
        return setZ(Zd, lookUp(z(Zn, indices.type), elements, indices), lessOrEqual(indices, elements - 1));
      },
    }),
    defineInstruction({
      syntax: "tbxq <Zd>.<T>, <Zn>.<T>, <Zm>.<T>",
      encoding: "00000101 T:2 1 Zm:5 001101 Zn:5 Zd:5",
      operands: { T },
      requires: sve2p1,
      behaviour: (operands, context) => lookUpInSegments(operands, operands.T, context, true),
    }),
    luti(2, 0, 1, "index:2 1 Zm:5 101100"),
    luti(2, 1, 1, "index:2 1 Zm:5 101 index:1 10"),
    luti(4, 0, 1, "index:1 11 Zm:5 101001"),
    luti(4, 1, 1, "index:2 1 Zm:5 101111"),
    luti(4, 1, 2, "index:2 1 Zm:5 101101"),
  ],
});
