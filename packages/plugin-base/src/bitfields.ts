import {
  and,
  convert,
  type Expression,
  kept,
  or,
  rotateRight,
  set,
  shiftLeft,
  shiftRight,
  signed,
  x,
} from "@bfsim/behaviour";
import { type Alias, defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { bitNumber } from "./fields.js";
import { leftShift, lsbAndWidth } from "./operands/bit-ranges.js";
import { requires } from "./requirements.js";
import { type Width, widths, X } from "./width.js";

/** The `size` bits of a register from bit `from` up, which go to bit `to` and up. One of the two is bit 0. */
interface Field {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

type FieldMove = (width: Width, field: Field, Rn: number, Rd: number) => Expression;

function ones(count: number): bigint {
  return (1n << BigInt(count)) - 1n;
}

const amidZeros: FieldMove = ({ type, bits }, { from, to, size }, Rn) => {
  const lowered = shiftRight(x(Rn, type), from);
  return shiftLeft(from + to + size === bits ? lowered : and(lowered, ones(size)), to);
};

const belowItsSign: FieldMove = ({ type, bits }, { from, to, size }, Rn) => {
  const isWholeType = from === 0 && [8, 16, 32].includes(size);
  const extended = isWholeType
    ? convert(type, x(Rn, signed(size / 8)))
    : shiftRight(shiftLeft(x(Rn, signed(type)), bits - from - size), bits - size);
  return shiftLeft(extended, to);
};

const amidDestination: FieldMove = (width, field, Rn, Rd) =>
  or(and(kept(x(Rd, width.type)), ~(ones(field.size) << BigInt(field.to))), amidZeros(width, field, Rn, Rd));

function bitfield(width: Width, mnemonic: string, opc: string, move: FieldMove, aliases: Alias[]): Instruction {
  const { R, sf, bits, type } = width;
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>, #<immr>, #<imms>`,
    encoding: `${sf} ${opc} 100110 ${sf} ${bitNumber(width, "immr")} ${bitNumber(width, "imms")} Rn:5 Rd:5`,
    requires,
    aliases,
    behaviour({ Rd, Rn, immr, imms }) {
      const field =
        imms < immr ? { from: 0, to: bits - immr, size: imms + 1 } : { from: immr, to: 0, size: imms - immr + 1 };
      return set(x(Rd, type), move(width, field, Rn, Rd));
    },
  });
}

function extension(mnemonic: string, R: string, size: number, printed = true): Alias {
  return { syntax: `${mnemonic} <${R}d>, <Wn>`, where: { immr: 0, imms: size - 1 }, printed };
}

function rightShift({ R, bits }: Width, mnemonic: string): Alias {
  return { syntax: `${mnemonic} <${R}d>, <${R}n>, #<immr>`, where: { imms: bits - 1 } };
}

/** Every word fits one of these two aliases, so they must come after the others. */
function insertOrExtract(width: Width, insert: string, extract: string): Alias[] {
  const operands = `<${width.R}d>, <${width.R}n>, #<field>`;
  return [
    {
      syntax: `${insert} ${operands}`,
      operands: { field: lsbAndWidth(width, "insert") },
      printed: ({ immr, imms }) => imms < immr,
    },
    { syntax: `${extract} ${operands}`, operands: { field: lsbAndWidth(width, "extract") } },
  ];
}

function sbfm(width: Width): Instruction {
  return bitfield(width, "sbfm", "00", belowItsSign, [
    extension("sxtb", width.R, 8),
    extension("sxth", width.R, 16),
    ...(width === X ? [extension("sxtw", "X", 32)] : []),
    rightShift(width, "asr"),
    ...insertOrExtract(width, "sbfiz", "sbfx"),
  ]);
}

function bfm(width: Width): Instruction {
  return bitfield(width, "bfm", "01", amidDestination, [
    ...insertOrExtract(width, "bfi", "bfxil"),
    {
      syntax: `bfc <${width.R}d>, #<field>`,
      operands: { field: lsbAndWidth(width, "insert") },
      where: { Rn: 31 },
      printed: false,
    },
  ]);
}

function ubfm(width: Width): Instruction {
  // Writing a W register clears the top 32 bits, so LLVM takes `uxtb x0, w1` for the W form.
  const extensions =
    width === X
      ? [extension("uxtw", "X", 32, false)]
      : ["W", "X"].flatMap((R) => [extension("uxtb", R, 8, R === "W"), extension("uxth", R, 16, R === "W")]);
  return bitfield(width, "ubfm", "10", amidZeros, [
    ...extensions,
    rightShift(width, "lsr"),
    {
      syntax: `lsl <${width.R}d>, <${width.R}n>, #<shift>`,
      operands: { shift: leftShift(width) },
      printed: ({ immr, imms }) => imms + 1 === immr,
    },
    ...insertOrExtract(width, "ubfiz", "ubfx"),
  ]);
}

function extr(width: Width): Instruction {
  const { R, sf, bits, type } = width;
  return defineInstruction({
    syntax: `extr <${R}d>, <${R}n>, <${R}m>, #<lsb>`,
    encoding: `${sf} 00 100111 ${sf} 0 Rm:5 ${bitNumber(width, "lsb")} Rn:5 Rd:5`,
    requires,
    aliases: [{ syntax: `ror <${R}d>, <${R}n>, #<lsb>`, where: { Rm: "Rn" } }],
    behaviour({ Rd, Rn, Rm, lsb }) {
      const [high, low] = [x(Rn, type), x(Rm, type)];
      return set(
        x(Rd, type),
        Rn === Rm ? rotateRight(low, lsb) : or(shiftLeft(high, bits - lsb), shiftRight(low, lsb)),
      );
    },
  });
}

export const bitfields: FormGroup = defineGroup({
  mnemonics: `asr bfc bfi bfm bfxil extr lsl lsr ror sbfiz sbfm sbfx sxtb sxth sxtw ubfiz ubfm ubfx uxtb uxth
    uxtw`,
  encodings: ["0xx10011 x00xxxxx 0", "10010011 110", "10x10011 01", "11010011 01"],
  forms: () => widths.map((width) => [sbfm(width), bfm(width), ubfm(width), extr(width)]),
});
