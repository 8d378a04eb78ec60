// Conversions to and from integers and fixed point, of the same size as the floating-point value.

import { bitsOf, convert, type Expression, float, signed, type Type, unsigned } from "@bfsim/behaviour";
import type { RoundingMode } from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, immediate } from "@bfsim/registry";
import { twoRegisters } from "./classes.js";
import { read, registers, SHAPES, topBits, withStreamingScalars, write } from "./shapes.js";

type Conversion = (n: Expression, fractionBits?: number) => Expression;

const FRACTION_FIELDS = { h: "001 fbits:4", s: "01 fbits:5", d: "1 fbits:6" };

function fixedPoint(
  mnemonic: string,
  U: 0 | 1,
  opcode: string,
  source: (type: Type) => Type,
  conversion: Conversion,
): Forms {
  return SHAPES.map((shape) =>
    defineInstruction({
      syntax: `${mnemonic} ${registers(shape, "dn")}, #<fbits>`,
      encoding: `${topBits(shape, U)} 10 ${FRACTION_FIELDS[shape.letter]} ${opcode} 1 Rn:5 Rd:5`,
      operands: { ...shape.operands, fbits: immediate({ bias: bitsOf(shape.type), scale: -1 }) },
      requires: shape.requires,
      behaviour(operands, context) {
        const { Rd, Rn, fbits } = operands;
        return write(shape, operands, context, conversion(read(shape, operands, Rn, source(shape.type)), fbits), Rd);
      },
    }),
  );
}

function fromInteger(mnemonic: string, U: 0 | 1): Forms {
  const source = U ? unsigned : signed;
  const conversion: Conversion = (n, fractionBits) => convert(float(n.type), n, { fractionBits });
  return [
    twoRegisters(mnemonic, `${U} 0 11101`, conversion, { shapes: withStreamingScalars("fprcvt"), source }),
    fixedPoint(mnemonic, U, "11100", source, conversion),
  ];
}

function toInteger(stem: string, opcode: `${0 | 1} ${string}`, rounding: RoundingMode): Forms {
  return ([0, 1] as const).map((U) => {
    const mnemonic = `${stem}${"su"[U]}`;
    const conversion: Conversion = (n, fractionBits) =>
      convert((U ? unsigned : signed)(n.type), n, { rounding, fractionBits });
    return [
      twoRegisters(mnemonic, `${U} ${opcode}`, conversion, { shapes: withStreamingScalars("fprcvt") }),
      rounding === "toward-zero" ? fixedPoint(mnemonic, U, "11111", float, conversion) : [],
    ];
  });
}

export const fromIntegers: FormGroup = defineGroup({
  mnemonics: "scvtf ucvtf",
  encodings: ["0xxx1110 0x1xx001 110110", "0xxx1111 0xxxxxxx 111001"],
  forms: () => [fromInteger("scvtf", 0), fromInteger("ucvtf", 1)],
});

export const truncations: FormGroup = defineGroup({
  mnemonics: "fcvtzs fcvtzu",
  encodings: ["0xxx1110 1x1xx001 101110", "0xxx1111 0xxxxxxx 111111"],
  forms: () => toInteger("fcvtz", "1 11011", "toward-zero"),
});

export const toRoundedIntegers: FormGroup = defineGroup({
  mnemonics: "fcvtas fcvtau fcvtms fcvtmu fcvtns fcvtnu fcvtps fcvtpu",
  encodings: ["0xxx1110 xx1xx001 1xxx10"],
  forms: () => [
    toInteger("fcvtn", "0 11010", "nearest-even"),
    toInteger("fcvtp", "1 11010", "toward-positive"),
    toInteger("fcvtm", "0 11011", "toward-negative"),
    toInteger("fcvta", "0 11100", "nearest-away"),
  ],
});
