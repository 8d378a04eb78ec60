import { bytesOf, dotAdd, dotAddUnder, type IntegerType, indexed, matrixFactors, z } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Requirements,
} from "@bfsim/registry";
import { bySign, setZ, type TypeOf } from "../elements.js";
import { LETTERS } from "../operands.js";
import { sve, sve2p1OrSme2 } from "../requirements.js";

type Types = readonly [sum: IntegerType, n: IntegerType, m: IntegerType];

/** `row` is bits 23 to 10. If it has an index, that picks the factors of one sum in each 128-bit segment of Zm. */
function dot(mnemonic: string, row: string, [sum, n, m]: Types, requires: Requirements): Instruction {
  const [wide, narrow] = [sum, n].map((type) => LETTERS[Math.log2(bytesOf(type))]);
  const isIndexed = row.includes("index");
  return defineInstruction({
    syntax: `${mnemonic} <Zda>.${wide}, <Zn>.${narrow}, <Zm>.${narrow}${isIndexed ? "[<index>]" : ""}`,
    encoding: `01000100 ${row} Zn:5 Zda:5`,
    requires,
    prefixable: { destination: "Zda" },
    behaviour({ Zda, Zn, Zm, index }) {
      const second = isIndexed ? indexed(z(Zm, m), index, bytesOf(sum) / bytesOf(m)) : z(Zm, m);
      return setZ(Zda, dotAddUnder(z(Zda, sum), z(Zn, n), second));
    },
  });
}

function ofOneSign(s: string, U: number, typeOf: TypeOf): Forms {
  const types = (sum: number, factor: number): Types => [typeOf(sum), typeOf(factor), typeOf(factor)];
  return [
    dot(`${s}dot`, `10 0 Zm:5 00000 ${U}`, types(2, 0), sve),
    dot(`${s}dot`, `10 1 index:2 Zm:3 00000 ${U}`, types(2, 0), sve),
    dot(`${s}dot`, `11 0 Zm:5 00000 ${U}`, types(3, 1), sve),
    dot(`${s}dot`, `11 1 index:1 Zm:4 00000 ${U}`, types(3, 1), sve),
    dot(`${s}dot`, `00 0 Zm:5 11001 ${U}`, types(2, 1), sve2p1OrSme2),
    dot(`${s}dot`, `10 0 index:2 Zm:3 11001 ${U}`, types(2, 1), sve2p1OrSme2),
  ];
}

/** Each 128-bit segment adds the product of a 2 × 8 and an 8 × 2 matrix to a 2 × 2 one. */
function mmla(mnemonic: string, uns: string, [sum, n, m]: Types): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zda>.s, <Zn>.b, <Zm>.b`,
    encoding: `01000101 ${uns} 0 Zm:5 100110 Zn:5 Zda:5`,
    requires: { features: ["i8mm", "sve"], mode: modes.nonStreaming },
    prefixable: { destination: "Zda" },
    behaviour: ({ Zda, Zn, Zm }) => setZ(Zda, dotAdd(z(Zda, sum), ...matrixFactors(z(Zn, n), z(Zm, m), 8))),
  });
}

export const dotProducts: FormGroup = defineGroup({
  mnemonics: "sdot smmla sudot udot ummla usdot usmmla",
  encodings: [
    "01000100 10xxxxxx 0xx11",
    "01000100 1xxxxxxx 00000",
    "01000100 x00xxxxx 11001",
    "01000101 xx0xxxxx 100110",
  ],
  forms() {
    const i8mm = { features: ["i8mm", "sve|sme"], mode: modes.sve };
    return [
      bySign(ofOneSign),
      dot("usdot", "10 0 Zm:5 011110", ["i32", "u8", "i8"], i8mm),
      dot("usdot", "10 1 index:2 Zm:3 000110", ["i32", "u8", "i8"], i8mm),
      dot("sudot", "10 1 index:2 Zm:3 000111", ["i32", "i8", "u8"], i8mm),
      mmla("smmla", "00", ["i32", "i8", "i8"]),
      mmla("usmmla", "10", ["i32", "u8", "i8"]),
      mmla("ummla", "11", ["u32", "u8", "u8"]),
    ];
  },
});
