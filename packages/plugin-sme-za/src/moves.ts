import { type Behaviour, type Context, type Expression, type Lanes, p, set, z, zaVectors } from "@bfsim/behaviour";
import {
  type Alias,
  type DescribedDeclaration,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  modes,
  type Operands,
  type Spelling,
} from "@bfsim/registry";
import { ELEMENT_LETTERS, SIZES, sizeBits, sliceOperand } from "./slice-operand.js";

/** The spellings have no mnemonic. The first is printed, and MOVA is always printed as MOV. */
function move(
  mnemonic: "mova" | "movaz",
  feature: string,
  spellings: readonly Spelling[],
  encoding: string,
  behaviour: DescribedDeclaration["behaviour"],
): Instruction {
  const [own, ...aliases] = (mnemonic === "mova" ? ["mova", "mov"] : ["movaz"]).flatMap((name) =>
    spellings.map(({ syntax, operands }, index): Alias => ({ syntax: `${name} ${syntax}`, operands, printed: !index })),
  );
  const requires = { features: [feature], mode: modes.streamingWithZa };
  return defineInstruction({ syntax: own.syntax, operands: own.operands, aliases, encoding, requires, behaviour });
}

/** A move between parts of ZA and the registers from `first` on. */
type Transfer = (first: number, parts: readonly Lanes[], when?: Expression) => Behaviour;

const toVectors: Transfer = (first, parts, when) =>
  parts.map((part, r) => set(z(first + r, part.type), part, { when }));
const toVectorsAndZero: Transfer = (first, parts) => [toVectors(first, parts), parts.map((part) => set(part, 0))];
const fromVectors: Transfer = (first, parts, when) =>
  parts.map((part, r) => set(part, z(first + r, part.type), { when }));

function oneSlice(size: number): Forms {
  const { syntax, bits, operands, select } = sliceOperand(size);
  const vector = `<Z>.${ELEMENT_LETTERS[size]}`;
  const top = (fromZa: number): string => `11000000 ${sizeBits(size)} 0000 ${fromZa} ${size >> 2} HV:1 Rs:2`;
  const merging = (text: string, encoding: string, transfer: Transfer): Instruction =>
    move("mova", "sme", [{ syntax: text, operands }], encoding, (fields, context) =>
      transfer(fields.Z, select(fields, context), p(fields.Pg, 1 << size)),
    );
  return [
    merging(`${vector}, <Pg>/m, ${syntax}`, `${top(1)} Pg:3 0 ${bits} Z:5`, toVectors),
    merging(`${syntax}, <Pg>/m, ${vector}`, `${top(0)} Pg:3 Z:5 0 ${bits}`, fromVectors),
    move(
      "movaz",
      "sme2p1",
      [{ syntax: `${vector}, ${syntax}`, operands }],
      `${top(1)} 000 1 ${bits} Z:5`,
      (fields, context) => toVectorsAndZero(fields.Z, select(fields, context)),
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
  select(operands: Operands, context: Context): Lanes[];
}

function groupMoves({ count, spellings, size, selector, offset, select }: Group): Forms {
  const top = (fromZa: number): string => `11000000 ${size} 0001 ${fromZa} 0 ${selector} ${count >> 2}`;
  const vectors = count === 2 ? "Z:4 0" : "Z:3 00";
  const outward = spellings.map(({ syntax, operands }) => ({ syntax: `<Z>, ${syntax}`, operands }));
  const inward = spellings.map(({ syntax, operands }) => ({ syntax: `${syntax}, <Z>`, operands }));
  const moving =
    (transfer: Transfer): DescribedDeclaration["behaviour"] =>
    (operands, context) =>
      transfer(operands.Z, select(operands, context));
  return [
    move("mova", "sme2", outward, `${top(1)} 00 ${offset} ${vectors}`, moving(toVectors)),
    move("movaz", "sme2p1", outward, `${top(1)} 10 ${offset} ${vectors}`, moving(toVectorsAndZero)),
    move("mova", "sme2", inward, `${top(0)} ${vectors} 00 ${offset}`, moving(fromVectors)),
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
  const select: Group["select"] = ({ Rv, offset }, context) =>
    zaVectors(context, "u64", { selector: Rv, offset, groups: count });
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
