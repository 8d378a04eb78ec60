import {
  add,
  bytesOf,
  complexFactors,
  type FloatType,
  indexed,
  mulAdd,
  rotateComplex,
  set,
  v,
  z,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type Requirements,
} from "@bfsim/registry";
import { needing } from "./requirements.js";
import { read, registers, type Shape, VECTORS } from "./shapes.js";

function requirements(type: FloatType): Requirements {
  return type === "f16" ? needing("fcma", "fp16") : needing("fcma");
}

function ofVectors(shape: Shape): Forms {
  const { type } = shape;
  const top = `0 Q:1 1 01110 ${Math.log2(bytesOf(type)).toString(2).padStart(2, "0")} 0 Rm:5`;
  return [
    defineInstruction({
      syntax: `fcadd ${registers(shape, "dnm")}, #<rot>`,
      encoding: `${top} 111 rot:1 01 Rn:5 Rd:5`,
      operands: { ...shape.operands, rot: immediate({ bias: 90, scale: 180 }) },
      requires: requirements(type),
      behaviour({ Rd, Rn, Rm, rot, T }) {
        return set(read(shape, { T }, Rd), add(z(Rn, type), rotateComplex(z(Rm, type), rot / 90)));
      },
    }),
    defineInstruction({
      syntax: `fcmla ${registers(shape, "dnm")}, #<rot>`,
      encoding: `${top} 110 rot:2 1 Rn:5 Rd:5`,
      operands: { ...shape.operands, rot: immediate({ scale: 90 }) },
      requires: requirements(type),
      behaviour({ Rd, Rn, Rm, rot, T }) {
        return set(read(shape, { T }, Rd), mulAdd(z(Rd, type), ...complexFactors(z(Rn, type), z(Rm, type), rot / 90)));
      },
    }),
  ];
}

function byElement({ type, letter }: Shape, count: number, bits: string): Instruction {
  return defineInstruction({
    syntax: `fcmla <Vd>.${count}${letter}, <Vn>.${count}${letter}, <Vm>.${letter}[<index>], #<rot>`,
    encoding: `0 ${bits} 0 Rn:5 Rd:5`,
    operands: { rot: immediate({ scale: 90 }) },
    requires: requirements(type),
    behaviour({ Rd, Rn, Rm, index, rot }) {
      const factors = complexFactors(z(Rn, type), indexed(z(Rm, type), index, 2), rot / 90);
      return set(v(Rd, type, count), mulAdd(z(Rd, type), ...factors));
    },
  });
}

export const complex: FormGroup = defineGroup({
  mnemonics: "fcadd fcmla",
  encodings: ["01101111 100xxxxx 0xx1x0", "0x101110 xx0xxxxx 11xxx1", "0x101111 01xxxxxx 0xx1x0"],
  forms() {
    const [half, single] = VECTORS;
    return [
      VECTORS.map(ofVectors),
      byElement(half, 4, "0 1 01111 01 index:1 Rm:5 0 rot:2 1 0"),
      byElement(half, 8, "1 1 01111 01 index[0] Rm:5 0 rot:2 1 index[1]"),
      byElement(single, 4, "1 1 01111 10 0 Rm:5 0 rot:2 1 index:1"),
    ];
  },
});
