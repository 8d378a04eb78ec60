import { blender, copier, counterMask, predicateMask } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  list,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { elementReader, elementWriter, numberReader } from "./elements.js";
import { bits, LETTERS, SIZES, T } from "./operands.js";
import { consecutive, throughScratch } from "./rearrange.js";
import { sme2, sve, sve2 } from "./requirements.js";

const sel = defineInstruction({
  syntax: "sel <Zd>.<T>, <Pv>, <Zn>.<T>, <Zm>.<T>",
  encoding: "00000101 T:2 1 Zm:5 11 Pv:4 Zn:5 Zd:5",
  operands: { T },
  aliases: [{ syntax: "mov <Zd>.<T>, <Pv>/m, <Zn>.<T>", where: { Zm: "Zd" } }],
  requires: sve,
  bind({ Zd, Pv, Zn, Zm, T }, cpu) {
    const blend = blender(cpu, predicateMask(cpu, Pv, 1 << T));
    const [to, active] = [cpu.writeZ(Zd), cpu.readZ(Zn)];
    const inactive = Zm === Zd ? to : cpu.readZ(Zm);
    return () => blend(to, active, inactive);
  },
});

function selMulti(size: number, count: number): Instruction {
  const vectors = list(count, LETTERS[size]);
  const registers = count === 2 ? "Zm:4 0 100 PNg:3 Zn:4 0 Zd:4 0" : "Zm:3 01 100 PNg:3 Zn:3 00 Zd:3 00";
  return defineInstruction({
    syntax: "sel <Zd>, <PNg>, <Zn>, <Zm>",
    encoding: `11000001 ${bits(size)} 1 ${registers}`,
    operands: { Zd: vectors, Zn: vectors, Zm: vectors },
    requires: sme2,
    bind({ Zd, PNg, Zn, Zm }, cpu) {
      const { vectorBytes } = cpu;
      const copy = copier(cpu, vectorBytes);
      const blend = blender(cpu, counterMask(cpu, PNg, 1 << size, count));
      const sources = [...consecutive(Zn, count), ...consecutive(Zm, count)].map((number) => cpu.readZ(number));
      return throughScratch(cpu, consecutive(Zd, count), (to) => {
        for (let r = 0; r < sources.length; r++) copy(to + r * vectorBytes, sources[r]);
        blend(to, to, to + count * vectorBytes);
      });
    },
  });
}

/** An index past the end of the table gives zero, or for TBX leaves the element as it was. */
function lookUp(cpu: Cpu, { Zd, Zn, Zm }: Operands, size: number, count: number, merges = false): Step {
  const { vectorBytes } = cpu;
  const [first, second = first] = consecutive(Zn, count).map((number) => cpu.readZ(number));
  const [indices, previous, zero] = [cpu.readZ(Zm), cpu.writeZ(Zd), 4 * cpu.readX(31)];
  const readIndex = numberReader(cpu, size, false);
  const read = elementReader(cpu, size, false);
  const write = elementWriter(cpu, size);
  return throughScratch(cpu, [Zd], (to) => {
    for (let at = 0; at < vectorBytes; at += 1 << size) {
      const byte = readIndex(indices + at) * (1 << size);
      let from = merges ? previous + at : zero;
      if (byte < count * vectorBytes) from = (byte < vectorBytes ? first : second) + (byte & (vectorBytes - 1));
      write(to + at, read(from), size === 3 ? read(from + 4) : 0);
    }
  });
}

function tbl(size: number, count: number): Instruction {
  return defineInstruction({
    syntax: `tbl <Zd>.${LETTERS[size]}, <Zn>, <Zm>.${LETTERS[size]}`,
    encoding: `00000101 ${bits(size)} 1 Zm:5 ${count === 1 ? "001100" : "001010"} Zn:5 Zd:5`,
    operands: { Zn: list(count, LETTERS[size]) },
    requires: count === 1 ? sve : sve2,
    bind: (operands, cpu) => lookUp(cpu, operands, size, count),
  });
}

const tbx = defineInstruction({
  syntax: "tbx <Zd>.<T>, <Zn>.<T>, <Zm>.<T>",
  encoding: "00000101 T:2 1 Zm:5 001011 Zn:5 Zd:5",
  operands: { T },
  requires: sve2,
  bind: (operands, cpu) => lookUp(cpu, operands, operands.T, 1, true),
});

/** Takes the first source from its first active element to its last, and fills up from the second. */
function splice(cpu: Cpu, Zd: number, Pv: number, [Zn, Zm]: readonly number[], size: number): Step {
  const { bytes, vectorBytes } = cpu;
  const { word } = predicateMask(cpu, Pv, 1 << size);
  const [first, second] = [cpu.readZ(Zn), cpu.readZ(Zm)];
  const isActive = (byte: number): boolean => ((word(byte >> 5) >> byte) & 1) === 1;
  return throughScratch(cpu, [Zd], (to) => {
    let start = 0;
    let end = vectorBytes;
    while (start < end && !isActive(start)) start += 1 << size;
    while (start < end && !isActive(end - (1 << size))) end -= 1 << size;
    bytes.copyWithin(to, first + start, first + end);
    bytes.copyWithin(to + end - start, second, second + vectorBytes);
  });
}

const spliceInPlace = defineInstruction({
  syntax: "splice <Zdn>.<T>, <Pv>, <Zdn>.<T>, <Zm>.<T>",
  encoding: "00000101 T:2 101100 100 Pv:3 Zm:5 Zdn:5",
  operands: { T },
  requires: sve,
  prefixable: { destination: "Zdn" },
  bind: ({ Zdn, Pv, Zm, T }, cpu) => splice(cpu, Zdn, Pv, [Zdn, Zm], T),
});

function splicePair(size: number): Instruction {
  return defineInstruction({
    syntax: `splice <Zd>.${LETTERS[size]}, <Pv>, <Zn>`,
    encoding: `00000101 ${bits(size)} 101101 100 Pv:3 Zn:5 Zd:5`,
    operands: { Zn: list(2, LETTERS[size]) },
    requires: sve2,
    bind: ({ Zd, Pv, Zn }, cpu) => splice(cpu, Zd, Pv, consecutive(Zn, 2), size),
  });
}

/** The permutes that a register steers. */
export const selects: FormGroup = defineGroup({
  mnemonics: "mov sel splice tbl tbx",
  encodings: ["00000101 xx10110x 100", "00000101 xx1xxxxx 001", "00000101 xx1xxxxx 11", "11000001 xx1xxxxx 100"],
  forms: () => [
    sel,
    tbx,
    spliceInPlace,
    SIZES.map((size) => [selMulti(size, 2), selMulti(size, 4), tbl(size, 1), tbl(size, 2), splicePair(size)]),
  ],
});
