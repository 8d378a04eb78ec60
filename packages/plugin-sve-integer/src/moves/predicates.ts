// Moves and permutes of P registers.
import {
  add,
  and,
  convert,
  counter,
  deinterleave,
  kept,
  lookUp,
  or,
  p,
  type Statement,
  set,
  shiftLeft,
  startingAt,
  x,
  z,
} from "@bfsim/behaviour";
import {
  type Alias,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  list,
  type OperandKind,
  register,
} from "@bfsim/registry";
import { active } from "../elements.js";
import { binary, indexAboveSize, LETTERS, SIZES, T } from "../operands.js";
import { counters, sve, sve2p1, sve2p1OrSme } from "../requirements.js";
import { type Order, permuted, reverse, TWO_SOURCE_ORDERS } from "./orders.js";

/** An element of a predicate moves with all its bits, and not only the one that says whether it is active. */
function permute(Pd: number, sources: readonly number[], size: number, order: Order, vectorBytes: number): Statement {
  const ofBits: Order = (bit) => (order(bit >> size, vectorBytes >> size) << size) + (bit % (1 << size));
  const lanes = sources.map((number) => p(number, 1));
  return set(p(Pd, 1), permuted(lanes, vectorBytes, ofBits));
}

/** PSEL copies either kind of predicate, so it takes either name. */
const eitherName: OperandKind = (width) => {
  const [plain, asCounter] = [register("p")(width), register("pn")(width)];
  return { ...plain, parse: (scanner) => plain.parse(scanner) ?? asCounter.parse(scanner) };
};

function psel(size: number): Instruction {
  const [i1, tszh, ...tszl] = indexAboveSize(5, size);
  return defineInstruction({
    syntax: `psel <Pd>, <Pn>, <Pm>.${LETTERS[size]}[<Ws>, <index>]`,
    encoding: `00100101 ${i1} ${tszh} 1 ${tszl.join(" ")} Rs:2 01 Pn:4 0 Pm:4 0 Pd:4`,
    operands: { Pd: eitherName, Pn: eitherName, index: immediate() },
    requires: sve2p1OrSme,
    behaviour({ Pd, Pn, Pm, Rs, index }, { vectorBytes }) {
      const elements = vectorBytes >> size;
      const copies = lookUp(active(Pm, size), elements, and(add(x(Rs, "u32"), index), elements - 1));
      return set(p(Pd, 1), and(p(Pn, 1), copies));
    },
  });
}

/** Writes one of the four predicates that a counter stands for. */
function extract(Pd: number, PNn: number, size: number, part: number, vectorBytes: number): Statement {
  return set(active(Pd, size), startingAt(counter(PNn, 1 << size), part * (vectorBytes >> size)));
}

function pextPair(size: number): Instruction {
  return defineInstruction({
    syntax: "pext <Pd>, <PNn>[<index>]",
    encoding: `00100101 ${binary(size)} 100000 0111010 index:1 PNn:3 1 Pd:4`,
    operands: { Pd: list(2, LETTERS[size], { prefix: "p" }) },
    requires: counters,
    behaviour: ({ Pd, PNn, index }, { vectorBytes }) =>
      [0, 1].map((r) => extract(Pd + r, PNn, size, 2 * index + r, vectorBytes)),
  });
}

/** Packs the elements of a predicate into the `index`-th run of as many bits. Index 0 clears the rest. */
function pack(Zd: number, Pn: number, size: number, index: number, vectorBytes: number): Statement {
  const elements = vectorBytes >> size;
  const [bitsInByte, count] = [Math.min(elements, 8), Math.ceil(elements / 8)];
  const lowest = (index * elements) % 8;
  const bytes = startingAt(z(Zd, "u8"), (index * elements) >> 3);
  const [first, ...others] = deinterleave(active(Pn, size), bitsInByte).map((truths, bit) =>
    shiftLeft(convert("u8", truths), lowest + bit),
  );
  const packed = or(first, ...others);
  if (index === 0) return set(bytes, packed, { count, clearFrom: count });
  return set(bytes, bitsInByte < 8 ? or(and(kept(bytes), ~((2 ** bitsInByte - 1) << lowest)), packed) : packed, {
    count,
  });
}

const PMOV_SIZES = ["00 101 01", "00 101 1 index:1", "01 101 index:2", "1 index:1 101 index:2"];

function pmov(size: number): Forms {
  const letter = LETTERS[size];
  // An index of 0 may be left out, and bytes have no other.
  const spellings = (text: (index: string) => string): { syntax: string; aliases: Alias[] } =>
    size === 0
      ? { syntax: text(""), aliases: [{ syntax: text("[0]"), printed: false }] }
      : { syntax: text("[<index>]"), aliases: [{ syntax: text(""), where: { index: 0 }, printed: false }] };
  return [
    defineInstruction({
      ...spellings((index) => `pmov <Pd>.${letter}, <Zn>${index}`),
      encoding: `00000101 ${PMOV_SIZES[size]} 0 001110 Zn:5 0 Pd:4`,
      requires: sve2p1,
      behaviour: ({ Pd, Zn, index = 0 }, { vectorBytes }) =>
        set(active(Pd, size), startingAt(z(Zn, "bool"), index * (vectorBytes >> size))),
    }),
    defineInstruction({
      ...spellings((index) => `pmov <Zd>${index}, <Pn>.${letter}`),
      encoding: `00000101 ${PMOV_SIZES[size]} 1 001110 0 Pn:4 Zd:5`,
      requires: sve2p1,
      behaviour: ({ Zd, Pn, index = 0 }, { vectorBytes }) => pack(Zd, Pn, size, index, vectorBytes),
    }),
  ];
}

export const predicatePermutes: FormGroup = defineGroup({
  mnemonics: "punpkhi punpklo rev trn1 trn2 uzp1 uzp2 zip1 zip2",
  encodings: ["00000101 xx1xxxxx 010"],
  forms: () => [
    TWO_SOURCE_ORDERS.map(([mnemonic, order], opc) =>
      defineInstruction({
        syntax: `${mnemonic} <Pd>.<T>, <Pn>.<T>, <Pm>.<T>`,
        encoding: `00000101 T:2 10 Pm:4 010 ${binary(opc, 3)} 0 Pn:4 0 Pd:4`,
        operands: { T },
        requires: sve,
        behaviour: ({ Pd, Pn, Pm, T }, { vectorBytes }) => permute(Pd, [Pn, Pm], T, order, vectorBytes),
      }),
    ),
    defineInstruction({
      syntax: "rev <Pd>.<T>, <Pn>.<T>",
      encoding: "00000101 T:2 110100 010000 0 Pn:4 0 Pd:4",
      operands: { T },
      requires: sve,
      behaviour: ({ Pd, Pn, T }, { vectorBytes }) => permute(Pd, [Pn], T, reverse, vectorBytes),
    }),
    ["punpklo", "punpkhi"].map((mnemonic, H) =>
      defineInstruction({
        syntax: `${mnemonic} <Pd>.h, <Pn>.b`,
        encoding: `00000101 0011000 ${H} 010000 0 Pn:4 0 Pd:4`,
        requires: sve,
        behaviour: ({ Pd, Pn }, { vectorBytes }) => set(p(Pd, 2), startingAt(p(Pn, 1), (H * vectorBytes) / 2)),
      }),
    ),
  ],
});

export const predicateMoves: FormGroup = defineGroup({
  mnemonics: "pext pmov psel",
  encodings: ["00000101 xx101xxx 001110", "00100101 xx1xxxxx 01"],
  forms: () => [
    defineInstruction({
      syntax: "pext <Pd>.<T>, <PNn>[<index>]",
      encoding: "00100101 T:2 100000 011100 index:2 PNn:3 1 Pd:4",
      operands: { T },
      requires: counters,
      behaviour: ({ Pd, PNn, T, index }, { vectorBytes }) => extract(Pd, PNn, T, index, vectorBytes),
    }),
    SIZES.map((size) => [pextPair(size), psel(size), pmov(size)]),
  ],
});
