import {
  add,
  concatenate,
  convert,
  type Expression,
  even,
  type Lanes,
  max,
  min,
  odd,
  reduce,
  resized,
  scalar,
  set,
  signed,
  v,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { arrangement, sizedScalar } from "./arrangements.js";
import { type OfTwo, threeSame } from "./classes.js";
import { requires } from "./requirements.js";
import { ANY_VECTOR, elements, NARROW_VECTOR, SIGNS, type Sign, vectors } from "./shapes.js";

type Combine = (a: Expression, b: Expression) => Expression;

function pairwise(combine: Combine): OfTwo {
  return (n, m, { count }: Lanes) => {
    const both = concatenate(count as number, n, m);
    return combine(even(both), odd(both));
  };
}

function pairwiseLong(mnemonic: string, U: number, sign: Sign, accumulates: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.<Ta>, <Vn>.<Tb>`,
    encoding: `0 Q:1 ${U} 01110 size:2 10000 00 ${accumulates} 10 10 Rn:5 Rd:5`,
    operands: { Ta: arrangement("4h 8h 2s 4s 1d 2d"), Tb: NARROW_VECTOR.operands.T },
    requires,
    behaviour({ Rd, Rn, Tb }) {
      const layout = NARROW_VECTOR.layout({ T: Tb });
      const [d, n] = [v(Rd, sign(2 * layout.bytes), layout.count / 2), elements(Rn, sign, layout)];
      const sums = add(convert(d.type, even(n)), convert(d.type, odd(n)));
      return set(d, accumulates ? add(d, sums) : sums);
    },
  });
}

/** The result is `widening` times as wide as an element. */
function acrossVector(
  mnemonic: string,
  U: number,
  opcode: string,
  sign: Sign,
  combine: Combine,
  widening = 1,
): Instruction {
  const shape = vectors("8b 16b 4h 8h - 4s");
  return defineInstruction({
    syntax: `${mnemonic} <result>, <Vn>.<T>`,
    encoding: `0 Q:1 ${U} 01110 size:2 11000 ${opcode} 10 Rn:5 Rd:5`,
    operands: { result: sizedScalar(widening === 2 ? "hsd" : "bhs"), ...shape.operands },
    requires,
    behaviour(operands) {
      const layout = shape.layout(operands);
      const n = elements(operands.Rn, sign, layout);
      const type = resized(n.type, widening);
      return set(scalar(operands.result & 31, type), reduce(combine, convert(type, n), layout.count));
    },
  });
}

function signedAndUnsigned(): Forms {
  return SIGNS.map(({ letter, U, sign }) => [
    threeSame(`${letter}maxp`, U, "10100", [NARROW_VECTOR], pairwise(max), { sign }),
    threeSame(`${letter}minp`, U, "10101", [NARROW_VECTOR], pairwise(min), { sign }),
    pairwiseLong(`${letter}addlp`, U, sign, 0),
    pairwiseLong(`${letter}adalp`, U, sign, 1),
    acrossVector(`${letter}addlv`, U, "00011", sign, add, 2),
    acrossVector(`${letter}maxv`, U, "01010", sign, max),
    acrossVector(`${letter}minv`, U, "11010", sign, min),
  ]);
}

export const reductions: FormGroup = defineGroup({
  mnemonics: "addp addv sadalp saddlp saddlv smaxp smaxv sminp sminv uadalp uaddlp uaddlv umaxp umaxv uminp uminv",
  encodings: ["0xx01110 xx1xxxxx 101xx1", "0xxx1110 xx1x000x xx1x10"],
  forms: () => [
    threeSame("addp", 0, "10111", [ANY_VECTOR], pairwise(add)),
    defineInstruction({
      syntax: "addp <Dd>, <Vn>.2d",
      encoding: "01 0 11110 11 11000 11011 10 Rn:5 Rd:5",
      requires,
      behaviour: ({ Rd, Rn }) => set(scalar(Rd, "i64"), reduce(add, v(Rn, "i64", 2), 2)),
    }),
    acrossVector("addv", 0, "11011", signed, add),
    signedAndUnsigned(),
  ],
});
