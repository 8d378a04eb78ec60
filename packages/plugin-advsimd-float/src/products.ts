import { type Expression, fromSoftfloat, lane, mul, mulAdd, negate, set, startingAt, v, z } from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { needing } from "./requirements.js";
import { read, registers, SHAPES, topBits, write } from "./shapes.js";

type Product = (n: Expression, m: Expression, d: Expression) => Expression;

export const fmla: Product = (n, m, d) => mulAdd(d, n, m);
export const fmls: Product = (n, m, d) => mulAdd(d, negate(n), m);
export const fmulx: Product = (n, m) => fromSoftfloat("mulx", softfloat.mulExtended)(n, m);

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

/** S subtracts, and U takes the upper factors in place of the lower. */
function multiplyAddLong(mnemonic: string, S: 0 | 1, U: 0 | 1): Forms {
  return [2, 4].map((count) => {
    const form = (second: string, bits: string): Instruction =>
      defineInstruction({
        syntax: `${mnemonic} <Vd>.${count}s, <Vn>.${count}h, <Vm>.${second}`,
        encoding: `0 ${count >> 2} ${U} ${bits} Rn:5 Rd:5`,
        requires: needing("fp16fml"),
        behaviour({ Rd, Rn, Rm, index }) {
          const n = startingAt(z(Rn, "f16"), U * count);
          const m = index === undefined ? startingAt(z(Rm, "f16"), U * count) : lane(z(Rm, "f16"), index);
          return set(v(Rd, "f32", count), mulAdd(v(Rd, "f32", count), S ? negate(n) : n, m));
        },
      });
    return [
      form(`${count}h`, `01110 ${S} 0 1 Rm:5 11 ${1 - U} 011`),
      form("h[<index>]", `01111 10 index[1:0] Rm:4 ${U} ${S} 00 index[2] 0`),
    ];
  });
}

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

export const longProducts: FormGroup = defineGroup({
  mnemonics: "fmlal fmlal2 fmlsl fmlsl2",
  encodings: ["0xx01110 x01xxxxx 11x011", "0xx01111 10xxxxxx xx00x0"],
  forms: () => [
    multiplyAddLong("fmlal", 0, 0),
    multiplyAddLong("fmlal2", 0, 1),
    multiplyAddLong("fmlsl", 1, 0),
    multiplyAddLong("fmlsl2", 1, 1),
  ],
});
