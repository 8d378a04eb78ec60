import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  modes,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { elementReader, elementWriter, type Producer } from "./elements.js";
import { bits, halfOfT, LETTERS, SIZES, sizes, T } from "./operands.js";
import { type Order, reverse, TWO_SOURCE_ORDERS, unzip, zip } from "./orders.js";
import { consecutive, rearrange, requireElements, throughScratch } from "./rearrange.js";
import { needs, sme2, sve, sve2 } from "./requirements.js";

const twoSources = TWO_SOURCE_ORDERS.map(([mnemonic, order], opc) => [
  defineInstruction({
    syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.<T>`,
    encoding: `00000101 T:2 1 Zm:5 011 ${bits(opc, 3)} Zn:5 Zd:5`,
    operands: { T },
    requires: sve,
    bind: ({ Zd, Zn, Zm, T }, cpu) => rearrange(cpu, [Zd], [Zn, Zm], T, order),
  }),
  defineInstruction({
    syntax: `${mnemonic} <Zd>.q, <Zn>.q, <Zm>.q`,
    encoding: `00000101 10 1 Zm:5 000 ${bits(opc < 4 ? opc : opc + 2, 3)} Zn:5 Zd:5`,
    requires: needs("f64mm", modes.nonStreaming),
    bind({ Zd, Zn, Zm }, cpu) {
      requireElements(cpu, 2, 4);
      return rearrange(cpu, [Zd], [Zn, Zm], 4, order);
    },
  }),
]);

function multiVector(mnemonic: string, op: number, order: (ways: number) => Order, size: number): Forms {
  const letter = LETTERS[size];
  const top = `11000001 ${bits(size & 3)} 1`;
  return [
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>.${letter}, <Zm>.${letter}`,
      encoding: `${top} Zm:5 11010 ${size >> 2} Zn:5 Zd:4 ${op}`,
      operands: { Zd: list(2, letter) },
      requires: sme2,
      bind({ Zd, Zn, Zm }, cpu) {
        requireElements(cpu, 2, size);
        return rearrange(cpu, consecutive(Zd, 2), [Zn, Zm], size, order(2));
      },
    }),
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>`,
      encoding: `${top} 1011 ${size >> 2} 111000 Zn:3 00 Zd:3 ${op} 0`,
      operands: { Zd: list(4, letter), Zn: list(4, letter) },
      requires: sme2,
      bind({ Zd, Zn }, cpu) {
        requireElements(cpu, 4, size);
        return rearrange(cpu, consecutive(Zd, 4), consecutive(Zn, 4), size, order(4));
      },
    }),
  ];
}

const rev = defineInstruction({
  syntax: "rev <Zd>.<T>, <Zn>.<T>",
  encoding: "00000101 T:2 111000 001110 Zn:5 Zd:5",
  operands: { T },
  requires: sve,
  bind: ({ Zd, Zn, T }, cpu) => rearrange(cpu, [Zd], [Zn], T, reverse),
});

/** A position past the end of the vector counts as zero. */
function startingAt(position: number): Order {
  return (byte, length) => byte + (position < length ? position : 0);
}

const ext = [
  defineInstruction({
    syntax: "ext <Zdn>.b, <Zdn>.b, <Zm>.b, #<imm>",
    encoding: "00000101 001 imm:5 000 imm:3 Zm:5 Zdn:5",
    requires: sve,
    prefixable: { destination: "Zdn" },
    bind: ({ Zdn, Zm, imm }, cpu) => rearrange(cpu, [Zdn], [Zdn, Zm], 0, startingAt(imm)),
  }),
  defineInstruction({
    syntax: "ext <Zd>.b, <Zn>, #<imm>",
    encoding: "00000101 011 imm:5 000 imm:3 Zn:5 Zd:5",
    operands: { Zn: list(2, "b") },
    requires: sve2,
    bind: ({ Zd, Zn, imm }, cpu) => rearrange(cpu, [Zd], consecutive(Zn, 2), 0, startingAt(imm)),
  }),
];

/** Makes a vector of elements of `size` from the half vector at each address. */
function widen(cpu: Cpu, size: number, signed: boolean, halves: readonly number[]): Producer {
  const { vectorBytes } = cpu;
  const read = elementReader(cpu, size - 1, signed);
  const write = elementWriter(cpu, size);
  return (to) => {
    for (let r = 0; r < halves.length; r++) {
      for (let at = 0; at < vectorBytes; at += 1 << size) {
        const value = read(halves[r] + (at >> 1));
        write(to + r * vectorBytes + at, value, signed ? value >> 31 : 0);
      }
    }
  };
}

function unpacks(mnemonic: string, U: number): Forms {
  const half = (cpu: Cpu, number: number, H: number): number => cpu.readZ(number) + H * (cpu.vectorBytes >> 1);
  const single = (suffix: string, H: number): Instruction =>
    defineInstruction({
      syntax: `${mnemonic}${suffix} <Zd>.<T>, <Zn>.<Tb>`,
      encoding: `00000101 T:2 1100 ${U} ${H} 001110 Zn:5 Zd:5`,
      operands: { T: sizes(1, 3), Tb: halfOfT },
      requires: sve,
      bind: ({ Zd, Zn, T }, cpu) => throughScratch(cpu, [Zd], widen(cpu, T, !U, [half(cpu, Zn, H)])),
    });
  const multi = (size: number, count: number): Instruction =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>${count === 2 ? `.${LETTERS[size - 1]}` : ""}`,
      encoding: `11000001 ${bits(size)} 1 ${count >> 2} 0101 111000 ${count === 2 ? "Zn:5 Zd:4" : "Zn:4 0 Zd:3 0"} ${U}`,
      operands: { Zd: list(count, LETTERS[size]), ...(count === 4 && { Zn: list(2, LETTERS[size - 1]) }) },
      requires: sme2,
      bind({ Zd, Zn }, cpu) {
        const halves = consecutive(0, count).map((r) => half(cpu, Zn + (r >> 1), r & 1));
        return throughScratch(cpu, consecutive(Zd, count), widen(cpu, size, !U, halves));
      },
    });
  return [["lo", "hi"].map(single), [1, 2, 3].map((size) => [multi(size, 2), multi(size, 4)])];
}

export const permutes: FormGroup = defineGroup({
  mnemonics: "ext rev sunpk sunpkhi sunpklo trn1 trn2 uunpk uunpkhi uunpklo uzp uzp1 uzp2 zip zip1 zip2",
  encodings: ["00000101 xx1xxxxx 0", "11000001 xx1xxxxx 11xx0"],
  forms: () => [
    twoSources,
    [...SIZES, 4].map((size) => [multiVector("zip", 0, zip, size), multiVector("uzp", 1, unzip, size)]),
    rev,
    ext,
    ["sunpk", "uunpk"].map(unpacks),
  ],
});
