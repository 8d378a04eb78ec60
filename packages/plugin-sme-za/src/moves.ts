import { blender, copier, predicateMask } from "@bfsim/lanes";
import {
  type Alias,
  type Declaration,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  modes,
  type Operands,
  type Spelling,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { arrayVectors, type Selection } from "./selection.js";
import { ELEMENT_LETTERS, SIZES, sizeBits, sliceOperand } from "./slice-operand.js";
import { zeroing } from "./zero.js";

/** The spellings have no mnemonic. The first is printed, and MOVA is always printed as MOV. */
function move(
  mnemonic: "mova" | "movaz",
  feature: string,
  spellings: readonly Spelling[],
  encoding: string,
  bind: Declaration["bind"],
): Instruction {
  const [own, ...aliases] = (mnemonic === "mova" ? ["mova", "mov"] : ["movaz"]).flatMap((name) =>
    spellings.map(({ syntax, operands }, index): Alias => ({ syntax: `${name} ${syntax}`, operands, printed: !index })),
  );
  const requires = { features: [feature], mode: modes.streamingWithZa };
  return defineInstruction({ syntax: own.syntax, operands: own.operands, aliases, encoding, requires, bind });
}

function toVectors(cpu: Cpu, first: number, { count, read, report }: Selection): Step {
  const copy = copier(cpu, cpu.vectorBytes);
  const targets = Array.from({ length: count }, (_, member) => cpu.writeZ(first + member));
  return () => {
    report("read");
    for (let member = 0; member < count; member++) copy(targets[member], read(member));
  };
}

function toVectorsAndZero(cpu: Cpu, first: number, selection: Selection): Step {
  const take = toVectors(cpu, first, selection);
  const clear = zeroing(cpu, selection);
  return () => {
    take();
    clear();
  };
}

function fromVectors(cpu: Cpu, first: number, { count, write, report }: Selection): Step {
  const sources = Array.from({ length: count }, (_, member) => cpu.readZ(first + member));
  return () => {
    report("write");
    for (let member = 0; member < count; member++) write(member, sources[member]);
  };
}

function oneSlice(size: number): Forms {
  const { syntax, bits, operands, select } = sliceOperand(size);
  const vector = `<Z>.${ELEMENT_LETTERS[size]}`;
  const top = (fromZa: number): string => `11000000 ${sizeBits(size)} 0000 ${fromZa} ${size >> 2} HV:1 Rs:2`;
  return [
    move(
      "mova",
      "sme",
      [{ syntax: `${vector}, <Pg>/m, ${syntax}`, operands }],
      `${top(1)} Pg:3 0 ${bits} Z:5`,
      (fields, cpu) => {
        const { read, report } = select(fields, cpu);
        const mask = predicateMask(cpu, fields.Pg, 1 << size);
        const blend = blender(cpu, mask);
        const to = cpu.writeZ(fields.Z);
        return () => {
          report("read", mask);
          blend(to, read(0), to);
        };
      },
    ),
    move(
      "mova",
      "sme",
      [{ syntax: `${syntax}, <Pg>/m, ${vector}`, operands }],
      `${top(0)} Pg:3 Z:5 0 ${bits}`,
      (fields, cpu) => {
        const { scratch } = cpu;
        const { read, write, report } = select(fields, cpu);
        const mask = predicateMask(cpu, fields.Pg, 1 << size);
        const blend = blender(cpu, mask);
        const from = cpu.readZ(fields.Z);
        return () => {
          const merges = !mask.isFull();
          report("write", mask);
          if (merges) blend(scratch, from, read(0));
          write(0, merges ? scratch : from);
        };
      },
    ),
    move(
      "movaz",
      "sme2p1",
      [{ syntax: `${vector}, ${syntax}`, operands }],
      `${top(1)} 000 1 ${bits} Z:5`,
      (fields, cpu) => toVectorsAndZero(cpu, fields.Z, select(fields, cpu)),
    ),
  ];
}

/** The ZA side of the moves of two or four vectors. */
interface Group {
  readonly count: number;
  /** Each has a placeholder `Z` among its operands, for the list on the other side. */
  readonly spellings: readonly Spelling[];
  /** Bits 23 to 22, 15 to 11, and the three that hold the offset. */
  readonly size: string;
  readonly selector: string;
  readonly offset: string;
  select(operands: Operands, cpu: Cpu): Selection;
}

function groupMoves({ count, spellings, size, selector, offset, select }: Group): Forms {
  const top = (fromZa: number): string => `11000000 ${size} 0001 ${fromZa} 0 ${selector} ${count >> 2}`;
  const vectors = count === 2 ? "Z:4 0" : "Z:3 00";
  const outward = spellings.map(({ syntax, operands }) => ({ syntax: `<Z>, ${syntax}`, operands }));
  const inward = spellings.map(({ syntax, operands }) => ({ syntax: `${syntax}, <Z>`, operands }));
  const binding =
    (transfer: typeof toVectors): Declaration["bind"] =>
    (operands, cpu) =>
      transfer(cpu, operands.Z, select(operands, cpu));
  return [
    move("mova", "sme2", outward, `${top(1)} 00 ${offset} ${vectors}`, binding(toVectors)),
    move("movaz", "sme2p1", outward, `${top(1)} 10 ${offset} ${vectors}`, binding(toVectorsAndZero)),
    move("mova", "sme2", inward, `${top(0)} ${vectors} 00 ${offset}`, binding(fromVectors)),
  ];
}

function sliceGroup(size: number, count: number): Group {
  const { syntax, bits, operands, select } = sliceOperand(size, count);
  const spellings = [{ syntax, operands: { ...operands, Z: list(count, ELEMENT_LETTERS[size]) } }];
  return { count, spellings, size: sizeBits(size), selector: "HV:1 Rs:2 00", offset: bits, select };
}

/** Array vectors have no element size, so any may be written. */
function arrayGroup(count: number): Group {
  const spellings = [..."dbhs"].map((letter) => ({
    syntax: `za.${letter}[<Wv>, <offset>(, vgx${count})]`,
    operands: { Z: list(count, letter) },
  }));
  const select: Group["select"] = ({ Rv, offset }, cpu) => arrayVectors(cpu, Rv, offset, count);
  return { count, spellings, size: "00", selector: "0 Rv:2 01", offset: "offset:3", select };
}

export const moves: FormGroup = defineGroup({
  mnemonics: "mov mova movaz",
  encodings: ["11000000 xx000"],
  forms: () => [
    SIZES.map(oneSlice),
    [2, 4].map((count) =>
      [...SIZES.slice(0, 4).map((size) => sliceGroup(size, count)), arrayGroup(count)].map(groupMoves),
    ),
  ],
});
