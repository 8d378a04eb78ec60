import {
  abs,
  add,
  div,
  type Expression,
  floatConstant,
  fromSoftfloat,
  lane,
  max,
  maxNum,
  min,
  minNum,
  mul,
  mulAdd,
  negate,
  reinterpret,
  roundToIntegral,
  scale,
  set,
  signed,
  sqrt,
  sub,
  z,
} from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, floatImmediate } from "@bfsim/registry";
import { isDouble, type Row, threeSame, threeSameWith, twoRegisters } from "./classes.js";
import { read, registers, SHAPES, topBits, VECTORS, vectorsOf, withStreamingScalars, write } from "./shapes.js";

type Product = (n: Expression, m: Expression, d: Expression) => Expression;

const fmla: Product = (n, m, d) => mulAdd(d, n, m);
const fmls: Product = (n, m, d) => mulAdd(d, negate(n), m);
const fmulx: Product = (n, m) => fromSoftfloat("mulx", softfloat.mulExtended)(n, m);

/** Bits 23 to 11 of a form by element, around its opcode. */
const ELEMENT_FIELDS = {
  h: ["00 index[1:0] Rm:4", "index[2]"],
  s: ["10 index[0] Rm:5", "index[1]"],
  d: ["11 0 Rm:5", "index:1"],
};

function byElement(mnemonic: string, U: 0 | 1, opcode: string, mergesWith: "Rd" | "Rn", operation: Product): Forms {
  return SHAPES.map((shape) => {
    const [before, after] = ELEMENT_FIELDS[shape.letter];
    return defineInstruction({
      syntax: `${mnemonic} ${registers(shape, "dn")}, <Vm>.${shape.letter}[<index>]`,
      encoding: `${topBits(shape, U)} 1 ${before} ${opcode} ${after} 0 Rn:5 Rd:5`,
      operands: shape.operands,
      requires: shape.requires,
      behaviour(operands, context) {
        const { Rd, Rn, Rm, index } = operands;
        const value = operation(read(shape, operands, Rn), lane(z(Rm, shape.type), index), read(shape, operands, Rd));
        return write(shape, operands, context, value, operands[mergesWith]);
      },
    });
  });
}

function rounding(mnemonic: string, row: Row, options: Parameters<typeof roundToIntegral>[1]): Forms {
  const shapes = options?.within ? vectorsOf("frintts").filter(({ type }) => type !== "f16") : VECTORS;
  return twoRegisters(mnemonic, row, (n) => roundToIntegral(n, options), { shapes });
}

export const immediates: FormGroup = defineGroup({
  mnemonics: "fmov",
  encodings: ["0xx01111 00000xxx 1111x1"],
  forms: () =>
    VECTORS.map((shape) =>
      defineInstruction({
        syntax: "fmov <Vd>.<T>, #<imm>",
        encoding: `0 Q:1 ${isDouble(shape)} 0111100000 imm:3 1111 ${shape.type === "f16" ? 1 : 0} 1 imm:5 Rd:5`,
        operands: { ...shape.operands, imm: floatImmediate() },
        requires: shape.requires,
        behaviour: (operands) =>
          set(read(shape, operands, operands.Rd), floatConstant(shape.type, floatImmediate().numberOf(operands.imm))),
      }),
    ),
});

export const arithmetic: FormGroup = defineGroup({
  mnemonics: "fabd fadd fdiv fmax fmaxnm fmin fminnm fmla fmls fmul fsub",
  encodings: [
    "0x001110 x10xxxxx 00xxx1",
    "0x001110 xx1xxxxx 11xxx1",
    "0x1x1110 x10xxxxx 00x1x1",
    "0x1x1110 xx1xxxxx 11x1x1",
  ],
  forms: () => [
    threeSame("fadd", "0 0 11010", add),
    threeSame("fsub", "0 1 11010", sub),
    threeSame("fmul", "1 0 11011", mul),
    threeSame("fdiv", "1 0 11111", div),
    threeSameWith("fmla", "0 0 11001", fmla),
    threeSameWith("fmls", "0 1 11001", fmls),
    threeSame("fmax", "0 0 11110", max),
    threeSame("fmin", "0 1 11110", min),
    threeSame("fmaxnm", "0 0 11000", maxNum),
    threeSame("fminnm", "0 1 11000", minNum),
    threeSame("fabd", "1 1 11010", (n, m) => abs(sub(n, m)), { shapes: SHAPES }),
  ],
});

export const productsByElement: FormGroup = defineGroup({
  mnemonics: "fmla fmls fmul fmulx",
  encodings: ["0x0x1111 x0xxxxxx 0x01x0", "0xxx1111 110xxxxx xx01x0", "0xxx1111 x0xxxxxx 1001x0"],
  forms: () => [
    byElement("fmla", 0, "0001", "Rd", fmla),
    byElement("fmls", 0, "0101", "Rd", fmls),
    byElement("fmul", 0, "1001", "Rn", mul),
    byElement("fmulx", 1, "1001", "Rn", fmulx),
  ],
});

export const unary: FormGroup = defineGroup({
  mnemonics: `fabs fneg frint32x frint32z frint64x frint64z frinta frinti frintm frintn frintp frintx frintz
    fsqrt`,
  encodings: ["0xx01110 xx1xx00x 1xxx10"],
  forms: () => [
    twoRegisters("fabs", "0 1 01111", abs),
    twoRegisters("fneg", "1 1 01111", negate),
    twoRegisters("fsqrt", "1 1 11111", sqrt),
    rounding("frintn", "0 0 11000", { rounding: "nearest-even" }),
    rounding("frintp", "0 1 11000", { rounding: "toward-positive" }),
    rounding("frintm", "0 0 11001", { rounding: "toward-negative" }),
    rounding("frintz", "0 1 11001", { rounding: "toward-zero" }),
    rounding("frinta", "1 0 11000", { rounding: "nearest-away" }),
    rounding("frintx", "1 0 11001", { raisesInexact: true }),
    rounding("frinti", "1 1 11001", {}),
    rounding("frint32z", "0 0 11110", { within: 32, rounding: "toward-zero" }),
    rounding("frint32x", "1 0 11110", { within: 32 }),
    rounding("frint64z", "0 0 11111", { within: 64, rounding: "toward-zero" }),
    rounding("frint64x", "1 0 11111", { within: 64 }),
  ],
});

/** Estimates, and what goes with them: their Newton-Raphson steps, and scaling to keep values in range. */
export const estimates: FormGroup = defineGroup({
  mnemonics: "famax famin fmulx frecpe frecps frecpx frsqrte frsqrts fscale",
  encodings: ["0xxx1110 1x1xx001 11x110", "0xxx1110 x10xxxxx 00x111", "0xxx1110 xx1xxxxx 11x111"],
  forms() {
    const shapes = withStreamingScalars();
    return [
      twoRegisters("frecpe", "0 1 11101", fromSoftfloat("recipEstimate", softfloat.reciprocalEstimate), { shapes }),
      twoRegisters("frsqrte", "1 1 11101", fromSoftfloat("rsqrtEstimate", softfloat.reciprocalSqrtEstimate), {
        shapes,
      }),
      threeSame("frecps", "0 0 11111", fromSoftfloat("recipStep", softfloat.reciprocalStep), { shapes }),
      threeSame("frsqrts", "0 1 11111", fromSoftfloat("rsqrtStep", softfloat.reciprocalSqrtStep), { shapes }),
      threeSameWith("fmulx", "0 0 11011", fmulx, { shapes }),
      twoRegisters("frecpx", "0 1 11111", fromSoftfloat("recipExponent", softfloat.reciprocalExponent), {
        shapes: shapes.filter(({ isScalar }) => isScalar),
      }),
      threeSame("famax", "0 1 11011", fromSoftfloat("absmax", softfloat.absMax), { shapes: vectorsOf("faminmax") }),
      threeSame("famin", "1 1 11011", fromSoftfloat("absmin", softfloat.absMin), { shapes: vectorsOf("faminmax") }),
      threeSame("fscale", "1 1 11111", (n, m) => scale(n, reinterpret(signed(m.type), m)), {
        shapes: vectorsOf("fp8"),
      }),
    ];
  },
});
