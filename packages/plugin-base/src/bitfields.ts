import { type Alias, defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { type FieldMove, moveField } from "./field-move.js";
import { funnel } from "./halves.js";
import { leftShift, lsbAndWidth } from "./operands/bit-ranges.js";
import { bitNumber, requires, type Width, widths, X } from "./width.js";

function bitfield(width: Width, mnemonic: string, opc: string, rest: FieldMove["rest"], aliases: Alias[]): Instruction {
  const { R, sf, bits } = width;
  return defineInstruction({
    syntax: `${mnemonic} <${R}d>, <${R}n>, #<immr>, #<imms>`,
    encoding: `${sf} ${opc} 100110 ${sf} ${bitNumber(width, "immr")} ${bitNumber(width, "imms")} Rn:5 Rd:5`,
    requires,
    aliases,
    bind({ Rd, Rn, immr, imms }, cpu) {
      const place =
        imms < immr ? { from: 0, to: bits - immr, size: imms + 1 } : { from: immr, to: 0, size: imms - immr + 1 };
      return moveField(cpu, width, cpu.writeX(Rd), cpu.readX(Rn), { ...place, rest });
    },
  });
}

function extension(mnemonic: string, R: string, size: number, printed = true): Alias {
  return { syntax: `${mnemonic} <${R}d>, <Wn>`, where: { immr: 0, imms: size - 1 }, printed };
}

function rightShift({ R, bits }: Width, mnemonic: string): Alias {
  return { syntax: `${mnemonic} <${R}d>, <${R}n>, #<immr>`, where: { imms: bits - 1 } };
}

/** Between them these two fit every word, so they come last. */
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
  return bitfield(width, "sbfm", "00", "sign", [
    extension("sxtb", width.R, 8),
    extension("sxth", width.R, 16),
    ...(width === X ? [extension("sxtw", "X", 32)] : []),
    rightShift(width, "asr"),
    ...insertOrExtract(width, "sbfiz", "sbfx"),
  ]);
}

function bfm(width: Width): Instruction {
  return bitfield(width, "bfm", "01", "kept", [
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
  // Writing a W register clears the high half, so LLVM takes `uxtb x0, w1` for the W form.
  const extensions =
    width === X
      ? [extension("uxtw", "X", 32, false)]
      : ["W", "X"].flatMap((R) => [extension("uxtb", R, 8, R === "W"), extension("uxth", R, 16, R === "W")]);
  return bitfield(width, "ubfm", "10", "zero", [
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
  const { R, sf, highMask } = width;
  return defineInstruction({
    syntax: `extr <${R}d>, <${R}n>, <${R}m>, #<lsb>`,
    encoding: `${sf} 00 100111 ${sf} 0 Rm:5 ${bitNumber(width, "lsb")} Rn:5 Rd:5`,
    requires,
    aliases: [{ syntax: `ror <${R}d>, <${R}n>, #<lsb>`, where: { Rm: "Rn" } }],
    bind({ Rd, Rn, Rm, lsb }, cpu) {
      const { words } = cpu;
      const [n, m, d] = [cpu.readX(Rn), cpu.readX(Rm), cpu.writeX(Rd)];
      const [first, second, third] = (width === X ? [m, m + 1, n, n + 1] : [m, n, n]).slice(lsb >> 5);
      const amount = lsb & 31;
      return () => {
        const low = funnel(words[second], words[first], amount);
        words[d + 1] = funnel(words[third], words[second], amount) & highMask;
        words[d] = low;
      };
    },
  });
}

export const bitfields: FormGroup = defineGroup({
  mnemonics: `asr bfc bfi bfm bfxil extr lsl lsr ror sbfiz sbfm sbfx sxtb sxth sxtw ubfiz ubfm ubfx uxtb uxth
    uxtw`,
  encodings: ["0xx10011 x00xxxxx 0", "10010011 110", "10x10011 01", "11010011 01"],
  forms: () => widths.map((width) => [sbfm(width), bfm(width), ubfm(width), extr(width)]),
});
