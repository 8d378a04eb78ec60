import { floatConstant, holds, lane, reinterpret, scalar, select, set, unsigned, x, z } from "@bfsim/behaviour";
import { condition, defineGroup, defineInstruction, type FormGroup, type Forms, floatImmediate } from "@bfsim/registry";
import { DOUBLE, HALF, PRECISIONS, type Precision, registers, SINGLE } from "./precisions.js";

function amongScalars(precision: Precision): Forms {
  const { type, ftype, requires } = precision;
  return [
    defineInstruction({
      syntax: `fmov ${registers(precision, "dn")}`,
      encoding: `00011110 ${ftype} 1 000000 10000 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn }) => set(scalar(Rd, type), scalar(Rn, type)),
    }),
    defineInstruction({
      syntax: `fmov ${registers(precision, "d")}, #<imm>`,
      encoding: `00011110 ${ftype} 1 imm:8 100 00000 Rd:5`,
      operands: { imm: floatImmediate() },
      requires,
      behaviour: ({ Rd, imm }) => set(scalar(Rd, type), floatConstant(type, floatImmediate().numberOf(imm))),
    }),
    defineInstruction({
      syntax: `fcsel ${registers(precision, "dnm")}, <cond>`,
      encoding: `00011110 ${ftype} 1 Rm:5 cond:4 11 Rn:5 Rd:5`,
      operands: { cond: condition },
      requires,
      behaviour: ({ Rd, Rn, Rm, cond }) =>
        set(scalar(Rd, type), select(holds(cond), scalar(Rn, type), scalar(Rm, type))),
    }),
  ];
}

function withGeneral({ type, letter, ftype, requires }: Precision, general: "W" | "X"): Forms {
  const top = `${general === "X" ? 1 : 0} 0011110 ${ftype} 1 00`;
  const bits = unsigned(type);
  const zero = { syntax: `fmov <${letter}d>, #0.0`, where: { Rn: 31 }, printed: false };
  return [
    defineInstruction({
      syntax: `fmov <${letter}d>, <${general}n>`,
      encoding: `${top} 111 000000 Rn:5 Rd:5`,
      requires,
      aliases: letter === "H" && general === "X" ? [] : [zero],
      behaviour: ({ Rd, Rn }) => set(scalar(Rd, type), reinterpret(type, x(Rn, bits))),
    }),
    defineInstruction({
      syntax: `fmov <${general}d>, <${letter}n>`,
      encoding: `${top} 110 000000 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn }) => set(x(Rd, bits), reinterpret(bits, scalar(Rn, type))),
    }),
  ];
}

function withTopDoubleword(): Forms {
  const { requires } = DOUBLE;
  return [
    defineInstruction({
      syntax: "fmov <Vd>.d[1], <Xn>",
      encoding: "1 0011110 10 1 01 111 000000 Rn:5 Rd:5",
      requires,
      behaviour: ({ Rd, Rn }) => set(lane(z(Rd, "u64"), 1), x(Rn), { clearFrom: 16 }),
    }),
    defineInstruction({
      syntax: "fmov <Xd>, <Vn>.d[1]",
      encoding: "1 0011110 10 1 01 110 000000 Rn:5 Rd:5",
      requires,
      behaviour: ({ Rd, Rn }) => set(x(Rd), lane(z(Rn, "u64"), 1)),
    }),
  ];
}

export const moves: FormGroup = defineGroup({
  mnemonics: "fcsel fmov",
  encodings: ["00011110 xx1xxxxx xxx100", "00011110 xx1xxxxx xxxx11", "x0011110 xx10xxxx 0x0000"],
  forms: () => [
    PRECISIONS.map(amongScalars),
    withGeneral(HALF, "W"),
    withGeneral(HALF, "X"),
    withGeneral(SINGLE, "W"),
    withGeneral(DOUBLE, "X"),
    withTopDoubleword(),
  ],
});
