// A complex number is two elements, with the real part in the even one.
import {
  add,
  choose,
  complexFactors,
  constant,
  deinterleave,
  dotAdd,
  doublingMulHigh,
  type Expression,
  indexed,
  mulAdd,
  perLane,
  pick,
  type Statement,
  saturatingAdd,
  saturatingSub,
  sub,
  z,
} from "@bfsim/behaviour";
import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  type Instruction,
  immediate,
  type Operands,
} from "@bfsim/registry";
import { setZ, signedOf } from "../elements.js";
import { indexAmong, LETTERS, SIZES, sizes, T } from "../operands.js";
import { sve2 } from "../requirements.js";
import type { Binary } from "../shapes.js";

/** Adds the second source turned by 90° or 270°, without negating it first, which could overflow. */
function cadd(mnemonic: string, op: number, sum: Binary, difference: Binary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.<T>, <Zdn>.<T>, <Zm>.<T>, #<rot>`,
    encoding: `01000101 T:2 00000 ${op} 11011 rot:1 Zm:5 Zdn:5`,
    operands: { T, rot: immediate({ bias: 90, scale: 180 }) },
    requires: sve2,
    prefixable: { destination: "Zdn" },
    behaviour({ Zdn, Zm, T, rot }) {
      const [n, swapped] = [z(Zdn, signedOf(T)), pick(z(Zm, signedOf(T)), (lane) => lane ^ 1)];
      const [real, imaginary] = rot === 90 ? [difference, sum] : [sum, difference];
      return setZ(
        Zdn,
        choose([real(n, swapped), imaginary(n, swapped)], (lane) => lane % 2),
      );
    },
  });
}

type Accumulate = (addend: Expression, n: Expression, m: Expression, quarterTurns: number) => Expression;

const cmla: Accumulate = (addend, n, m, quarterTurns) => mulAdd(addend, ...complexFactors(n, m, quarterTurns));

const sqrdcmlah: Accumulate = (addend, n, m, quarterTurns) => {
  const [part] = complexFactors(n, m, quarterTurns);
  const other = pick(m, (lane) => lane ^ (quarterTurns % 2));
  const subtracts = perLane("bool", (lane) =>
    lane % 2 ? quarterTurns >= 2 : quarterTurns === 1 || quarterTurns === 2,
  );
  return doublingMulHigh(part, other, { rounds: true, addend, subtracts });
};

/** Each sum takes two complex numbers from each source. */
const cdot: Accumulate = (addend, n, m, quarterTurns) => {
  const [a, b, swap] = [deinterleave(n, 4), deinterleave(m, 4), quarterTurns % 2];
  const products = (start: Expression, part: number): Expression =>
    dotAdd(start, [a[part], a[2 + part]], [b[part ^ swap], b[2 + (part ^ swap)]]);
  const combine = quarterTurns === 1 || quarterTurns === 2 ? add : sub;
  return combine(products(addend, 0), products(constant(addend.type, 0), 1));
};

/** The opcodes are bits 15 to 12, of the form with two vectors and of those with an index. CDOT's sums are `wider`. */
function rotating(mnemonic: string, opc: string, indexedOpc: string, accumulate: Accumulate, wider = 0): Forms {
  const rot = immediate({ scale: 90 });
  const shape = { requires: sve2, prefixable: { destination: "Zda" } };
  const update = ({ Zda, Zn, rot }: Operands, size: number, m: Expression): Statement =>
    setZ(Zda, accumulate(z(Zda, signedOf(size)), z(Zn, m.type), m, rot / 90));
  const factor = wider ? "<Tb>" : "<T>";
  const Tb = fromFields(["T"], choice(SIZES.map((size) => LETTERS[size - wider])));
  return [
    defineInstruction({
      ...shape,
      syntax: `${mnemonic} <Zda>.<T>, <Zn>.${factor}, <Zm>.${factor}, #<rot>`,
      encoding: `01000100 T:2 0 Zm:5 ${opc} rot:2 Zn:5 Zda:5`,
      operands: { T: sizes(wider, 3), Tb, rot },
      behaviour: (operands) => update(operands, operands.T, z(operands.Zm, signedOf(operands.T - wider))),
    }),
    (wider ? [2, 3] : [1, 2]).map((size) => {
      const [letter, width] = [LETTERS[size - wider], wider ? 4 : 2];
      return defineInstruction({
        ...shape,
        syntax: `${mnemonic} <Zda>.${LETTERS[size]}, <Zn>.${letter}, <Zm>.${letter}[<index>], #<rot>`,
        encoding: `01000100 ${indexAmong((16 >> (size - wider)) / width)} ${indexedOpc} rot:2 Zn:5 Zda:5`,
        operands: { rot },
        behaviour: (operands) =>
          update(operands, size, indexed(z(operands.Zm, signedOf(size - wider)), operands.index, width)),
      });
    }),
  ];
}

export const complex: FormGroup = defineGroup({
  mnemonics: "cadd cdot cmla sqcadd sqrdcmlah",
  encodings: ["01000100 1x1xxxxx 01", "01000100 xx0xxxxx 00", "01000101 xx00000x 11011"],
  forms: () => [
    cadd("cadd", 0, add, sub),
    cadd("sqcadd", 1, saturatingAdd, saturatingSub),
    rotating("cdot", "0001", "0100", cdot, 2),
    rotating("cmla", "0010", "0110", cmla),
    rotating("sqrdcmlah", "0011", "0111", sqrdcmlah),
  ],
});
