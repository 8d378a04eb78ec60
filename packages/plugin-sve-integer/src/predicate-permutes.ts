import { counterMask } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  immediate,
  list,
  type OperandKind,
  register,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { bits, indexAboveSize, LETTERS, SIZES, T } from "./operands.js";
import { type Order, reverse, TWO_SOURCE_ORDERS, zip } from "./orders.js";
import { predicateCopier } from "./predicate-results.js";
import { counters, needs, sve } from "./requirements.js";

/** An element of a predicate is all its `1 << size` bits. The sources are addresses. */
function permute(cpu: Cpu, Pd: number, sources: readonly number[], size: number, order: Order): Step {
  const { bytes, scratch, vectorBytes } = cpu;
  const elements = vectorBytes >> size;
  const places = Int32Array.from({ length: elements }, (_, element) => order(element, elements) << size);
  const addresses = places.map((place) => sources[Math.floor(place / vectorBytes)] + ((place % vectorBytes) >> 3));
  const elementBits = (1 << (1 << size)) - 1;
  const copy = predicateCopier(cpu);
  const to = cpu.writeP(Pd);
  return () => {
    for (let at = 0, element = 0; at < vectorBytes >> 3; at++) {
      let byte = 0;
      for (let bit = 0; bit < 8; bit += 1 << size, element++)
        byte |= ((bytes[addresses[element]] >> (places[element] & 7)) & elementBits) << bit;
      bytes[scratch + at] = byte;
    }
    copy(to, scratch);
  };
}

const twoSources = TWO_SOURCE_ORDERS.map(([mnemonic, order], opc) =>
  defineInstruction({
    syntax: `${mnemonic} <Pd>.<T>, <Pn>.<T>, <Pm>.<T>`,
    encoding: `00000101 T:2 10 Pm:4 010 ${bits(opc, 3)} 0 Pn:4 0 Pd:4`,
    operands: { T },
    requires: sve,
    bind: ({ Pd, Pn, Pm, T }, cpu) => permute(cpu, Pd, [cpu.readP(Pn), cpu.readP(Pm)], T, order),
  }),
);

const rev = defineInstruction({
  syntax: "rev <Pd>.<T>, <Pn>.<T>",
  encoding: "00000101 T:2 110100 010000 0 Pn:4 0 Pd:4",
  operands: { T },
  requires: sve,
  bind: ({ Pd, Pn, T }, cpu) => permute(cpu, Pd, [cpu.readP(Pn)], T, reverse),
});

const unpack = ["punpklo", "punpkhi"].map((mnemonic, H) =>
  defineInstruction({
    syntax: `${mnemonic} <Pd>.h, <Pn>.b`,
    encoding: `00000101 0011000 ${H} 010000 0 Pn:4 0 Pd:4`,
    requires: sve,
    bind({ Pd, Pn }, cpu) {
      // Each odd bit takes the first of XZR's.
      const order: Order = (bit, length) => (bit & 1 ? length : zip(2, H)(bit, length));
      return permute(cpu, Pd, [cpu.readP(Pn), 4 * cpu.readX(31)], 0, order);
    },
  }),
);

/** PSEL copies either kind of predicate, so it takes either name. */
const eitherName: OperandKind = (width) => {
  const [plain, counter] = [register("p")(width), register("pn")(width)];
  return { ...plain, parse: (scanner) => plain.parse(scanner) ?? counter.parse(scanner) };
};

function psel(size: number): Instruction {
  const [i1, tszh, ...tszl] = indexAboveSize(5, size);
  return defineInstruction({
    syntax: `psel <Pd>, <Pn>, <Pm>.${LETTERS[size]}[<Ws>, <index>]`,
    encoding: `00100101 ${i1} ${tszh} 1 ${tszl.join(" ")} Rs:2 01 Pn:4 0 Pm:4 0 Pd:4`,
    operands: { Pd: eitherName, Pn: eitherName, index: immediate() },
    requires: needs("sme|sve2p1"),
    bind({ Pd, Pn, Pm, Rs, index }, cpu) {
      const { words, vectorBytes } = cpu;
      const [w, n, m, d] = [cpu.readX(Rs), cpu.readP(Pn) >> 2, cpu.readP(Pm) >> 2, cpu.writeP(Pd) >> 2];
      return () => {
        const bit = ((words[w] + index) << size) & (vectorBytes - 1);
        const kept = (words[m + (bit >> 5)] << ~bit) >> 31;
        for (let at = 0; 32 * at < vectorBytes; at++) words[d + at] = words[n + at] & kept;
      };
    },
  });
}

/** Writes `count` predicates, with the `part`-th such piece of the four that a counter stands for. */
function extract(cpu: Cpu, Pd: number, count: number, PNn: number, size: number, part: number): Step {
  const { words, scratch, vectorBytes } = cpu;
  const { word } = counterMask(cpu, PNn, 1 << size, 4);
  const copy = predicateCopier(cpu);
  const targets = Array.from({ length: count }, (_, r) => cpu.writeP((Pd + r) % 16));
  const length = vectorBytes >> 3;
  return () => {
    for (let index = 0; index < length; index++) words[(scratch >> 2) + index] = word(index);
    for (let r = 0; r < count; r++) copy(targets[r], scratch + (part * count + r) * length);
  };
}

const pext = defineInstruction({
  syntax: "pext <Pd>.<T>, <PNn>[<index>]",
  encoding: "00100101 T:2 100000 011100 index:2 PNn:3 1 Pd:4",
  operands: { T },
  requires: counters,
  bind: ({ Pd, PNn, T, index }, cpu) => extract(cpu, Pd, 1, PNn, T, index),
});

function pextPair(size: number): Instruction {
  return defineInstruction({
    syntax: "pext <Pd>, <PNn>[<index>]",
    encoding: `00100101 ${bits(size)} 100000 0111010 index:1 PNn:3 1 Pd:4`,
    operands: { Pd: list(2, LETTERS[size], { prefix: "p" }) },
    requires: counters,
    bind: ({ Pd, PNn, index }, cpu) => extract(cpu, Pd, 2, PNn, size, index),
  });
}

export const predicatePermutes: FormGroup = defineGroup({
  mnemonics: "pext psel punpkhi punpklo rev trn1 trn2 uzp1 uzp2 zip1 zip2",
  encodings: ["00x00101 xx1xxxxx 01"],
  forms: () => [twoSources, rev, unpack, SIZES.map(psel), pext, SIZES.map(pextPair)],
});
