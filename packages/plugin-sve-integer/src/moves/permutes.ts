// The permutes of Z registers whose order is fixed.
import { type Behaviour, bytesOf, choose, convert, type Expression, startingAt, z } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  modes,
} from "@bfsim/registry";
import { bySign, setZ, type TypeOf, unsignedOf } from "../elements.js";
import { binary, LETTERS, narrowT, SIZES, sizes, T } from "../operands.js";
import { needing, sme2, sve, sve2, sve2p1 } from "../requirements.js";
import { tooShort, unpredicated } from "../shapes.js";
import { type Order, permuted, reverse, TWO_SOURCE_ORDERS, unzip, zip } from "./orders.js";

/** Writes `results` registers from Zd on. It is undefined unless each holds an element for every source. */
function permute(
  Zd: number,
  results: number,
  sources: readonly number[],
  size: number,
  order: Order,
  vectorBytes: number,
): Behaviour {
  const elements = vectorBytes >> size;
  const lanes = sources.map((number) => z(number, unsignedOf(size)));
  const result = (r: number): Expression => permuted(lanes, elements, (lane) => order(r * elements + lane, elements));
  return (
    tooShort(vectorBytes, sources.length << size) || Array.from({ length: results }, (_, r) => setZ(Zd + r, result(r)))
  );
}

function ofTwo([mnemonic, order]: readonly [string, Order], opc: number): Forms {
  return [
    defineInstruction({
      syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.<T>`,
      encoding: `00000101 T:2 1 Zm:5 011 ${binary(opc, 3)} Zn:5 Zd:5`,
      operands: { T },
      requires: sve,
      behaviour: ({ Zd, Zn, Zm, T }, { vectorBytes }) => permute(Zd, 1, [Zn, Zm], T, order, vectorBytes),
    }),
    defineInstruction({
      syntax: `${mnemonic} <Zd>.q, <Zn>.q, <Zm>.q`,
      encoding: `00000101 10 1 Zm:5 000 ${binary(opc < 4 ? opc : opc + 2, 3)} Zn:5 Zd:5`,
      requires: needing("f64mm", modes.nonStreaming),
      behaviour: ({ Zd, Zn, Zm }, { vectorBytes }) => permute(Zd, 1, [Zn, Zm], 4, order, vectorBytes),
    }),
  ];
}

function toLists(mnemonic: string, op: number, order: (ways: number) => Order, size: number): Forms {
  const letter = LETTERS[size];
  const top = `11000001 ${binary(size & 3)} 1`;
  return [
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>.${letter}, <Zm>.${letter}`,
      encoding: `${top} Zm:5 11010 ${size >> 2} Zn:5 Zd:4 ${op}`,
      operands: { Zd: list(2, letter) },
      requires: sme2,
      behaviour: ({ Zd, Zn, Zm }, { vectorBytes }) => permute(Zd, 2, [Zn, Zm], size, order(2), vectorBytes),
    }),
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>`,
      encoding: `${top} 1011 ${size >> 2} 111000 Zn:3 00 Zd:3 ${op} 0`,
      operands: { Zd: list(4, letter), Zn: list(4, letter) },
      requires: sme2,
      behaviour: ({ Zd, Zn }, { vectorBytes }) =>
        permute(Zd, 4, [Zn, Zn + 1, Zn + 2, Zn + 3], size, order(4), vectorBytes),
    }),
  ];
}

/** A position past the end of the vector counts as zero. */
function from(position: number): Order {
  return (byte, length) => byte + (position < length ? position : 0);
}

/** Extends the low or the high half of a register to elements of this size. */
function unpacked(number: number, H: number, typeOf: TypeOf, size: number, vectorBytes: number): Expression {
  return convert(typeOf(size), startingAt(z(number, typeOf(size - 1)), H * (vectorBytes >> size)));
}

function unpacks(s: string, U: number, typeOf: TypeOf): Forms {
  return ["lo", "hi"].map((suffix, H) =>
    defineInstruction({
      syntax: `${s}unpk${suffix} <Zd>.<T>, <Zn>.<Tb>`,
      encoding: `00000101 T:2 1100 ${U} ${H} 001110 Zn:5 Zd:5`,
      operands: { T: sizes(1, 3), Tb: narrowT },
      requires: sve,
      behaviour: ({ Zd, Zn, T }, { vectorBytes }) => setZ(Zd, unpacked(Zn, H, typeOf, T, vectorBytes)),
    }),
  );
}

function unpacksToLists(s: string, U: number, typeOf: TypeOf): Forms {
  const form = (size: number, count: number): Instruction =>
    defineInstruction({
      syntax: `${s}unpk <Zd>, <Zn>${count === 2 ? `.${LETTERS[size - 1]}` : ""}`,
      encoding: `11000001 ${binary(size)} 1 ${count >> 2} 0101 111000 ${count === 2 ? "Zn:5 Zd:4" : "Zn:4 0 Zd:3 0"} ${U}`,
      operands: { Zd: list(count, LETTERS[size]), ...(count === 4 && { Zn: list(2, LETTERS[size - 1]) }) },
      requires: sme2,
      behaviour: ({ Zd, Zn }, { vectorBytes }) =>
        Array.from({ length: count }, (_, r) =>
          setZ(Zd + r, unpacked(Zn + (r >> 1), r & 1, typeOf, size, vectorBytes)),
        ),
    });
  return [1, 2, 3].map((size) => [form(size, 2), form(size, 4)]);
}

/** Permutes each 128-bit segment as if it were the whole vector. */
function withinSegments(order: Order, n: Expression, m: Expression): Expression {
  const width = 16 / bytesOf(n.type);
  return choose(
    [n, m],
    (lane) => Math.floor(order(lane % width, width) / width),
    (lane) => lane - (lane % width) + (order(lane % width, width) % width),
  );
}

export const permutes: FormGroup = defineGroup({
  mnemonics: "ext rev sunpkhi sunpklo trn1 trn2 uunpkhi uunpklo uzp1 uzp2 zip1 zip2",
  encodings: ["00000101 xx1xxxxx 0"],
  forms: () => [
    TWO_SOURCE_ORDERS.map(ofTwo),
    bySign(unpacks),
    defineInstruction({
      syntax: "rev <Zd>.<T>, <Zn>.<T>",
      encoding: "00000101 T:2 111000 001110 Zn:5 Zd:5",
      operands: { T },
      requires: sve,
      behaviour: ({ Zd, Zn, T }, { vectorBytes }) => permute(Zd, 1, [Zn], T, reverse, vectorBytes),
    }),
    defineInstruction({
      syntax: "ext <Zdn>.b, <Zdn>.b, <Zm>.b, #<imm>",
      encoding: "00000101 001 imm:5 000 imm:3 Zm:5 Zdn:5",
      requires: sve,
      prefixable: { destination: "Zdn" },
      behaviour: ({ Zdn, Zm, imm }, { vectorBytes }) => permute(Zdn, 1, [Zdn, Zm], 0, from(imm), vectorBytes),
    }),
    defineInstruction({
      syntax: "ext <Zd>.b, <Zn>, #<imm>",
      encoding: "00000101 011 imm:5 000 imm:3 Zn:5 Zd:5",
      operands: { Zn: list(2, "b") },
      requires: sve2,
      behaviour: ({ Zd, Zn, imm }, { vectorBytes }) => permute(Zd, 1, [Zn, Zn + 1], 0, from(imm), vectorBytes),
    }),
  ],
});

export const listPermutes: FormGroup = defineGroup({
  mnemonics: "sunpk uunpk uzp zip",
  encodings: ["11000001 xx1xxxxx 11xx0"],
  forms: () => [
    [...SIZES, 4].map((size) => [toLists("zip", 0, zip, size), toLists("uzp", 1, unzip, size)]),
    bySign(unpacksToLists),
  ],
});

export const segmentPermutes: FormGroup = defineGroup({
  mnemonics: "extq uzpq1 uzpq2 zipq1 zipq2",
  encodings: ["00000101 0110xxxx 001001", "01000100 xx0xxxxx 1110"],
  forms: () => [
    ["zipq1", "zipq2", "uzpq1", "uzpq2"].map((mnemonic, opc) => {
      const [, order] = TWO_SOURCE_ORDERS[opc];
      const row = `01000100 T:2 0 Zm:5 1110 ${binary(opc)}`;
      return unpredicated(mnemonic, row, unsignedOf, (n, m) => withinSegments(order, n, m), { requires: sve2p1 });
    }),
    defineInstruction({
      syntax: "extq <Zdn>.b, <Zdn>.b, <Zm>.b, #<imm>",
      encoding: "00000101 0110 imm:4 001001 Zm:5 Zdn:5",
      requires: sve2p1,
      prefixable: { destination: "Zdn" },
      behaviour: ({ Zdn, Zm, imm }) => setZ(Zdn, withinSegments(from(imm), z(Zdn, "u8"), z(Zm, "u8"))),
    }),
  ],
});
