import { floatConstant, set } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, floatImmediate } from "@bfsim/registry";
import { szBit } from "./classes.js";
import { read, VECTORS } from "./shapes.js";

export const immediates: FormGroup = defineGroup({
  mnemonics: "fmov",
  encodings: ["0xx01111 00000xxx 1111x1"],
  forms: () =>
    VECTORS.map((shape) =>
      defineInstruction({
        syntax: "fmov <Vd>.<T>, #<imm>",
        encoding: `0 Q:1 ${szBit(shape)} 0111100000 imm:3 1111 ${shape.type === "f16" ? 1 : 0} 1 imm:5 Rd:5`,
        operands: { ...shape.operands, imm: floatImmediate() },
        requires: shape.requires,
        behaviour: (operands) =>
          set(read(shape, operands, operands.Rd), floatConstant(shape.type, floatImmediate().numberOf(operands.imm))),
      }),
    ),
});
