import { convert, type Expression, lane, type Statement, scalar, set, signed, unsigned, x, z } from "@bfsim/behaviour";
import {
  type Alias,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Operands,
  unmetRequirement,
} from "@bfsim/registry";
import { LETTERS, SIZES } from "./arrangements.js";
import { requires } from "./requirements.js";
import { elements, type Sign, VECTORS } from "./shapes.js";

/** The five bits whose lowest one gives the size, and whose others are an index. */
function sizeAndIndex(size: number): string {
  return `index:${4 - size} 1${"0".repeat(size)}`;
}

function alsoMov(syntax: string): { syntax: string; aliases: Alias[] } {
  return { syntax, aliases: [{ syntax: syntax.replace(/^\w+/, "mov") }] };
}

/** Sets one element of a V register. It keeps the others, but nothing more of the Z register. */
export function insert(register: number, index: number, value: Expression): Statement {
  return set(lane(z(register, value.type), index), value, { clearFrom: 16 });
}

function toGeneral(mnemonic: "smov" | "umov", size: number, general: "W" | "X"): Instruction {
  const isSigned = mnemonic === "smov";
  const sign: Sign = isSigned ? signed : unsigned;
  const type = sign(general === "X" ? 8 : 4);
  const syntax = `${mnemonic} <${general}d>, <Vn>.${LETTERS[size]}[<index>]`;
  return defineInstruction({
    ...(isSigned || size < 2 ? { syntax } : alsoMov(syntax)),
    encoding: `0 ${general === "X" ? 1 : 0} 0 01110000 ${sizeAndIndex(size)} 0 01 ${isSigned ? 0 : 1} 1 1 Rn:5 Rd:5`,
    requires: { features: [], mode: modes.any },
    behaviour({ Rd, Rn, index }, context) {
      // Streaming mode allows element 0 alone.
      const fault = index > 0 && unmetRequirement(requires, context);
      if (fault) throw fault;
      return set(x(Rd, type), convert(type, lane(z(Rn, sign(1 << size)), index)));
    },
  });
}

function formsOf(size: number): Forms {
  const letter = LETTERS[size];
  const type = unsigned(1 << size);
  const general = size === 3 ? "X" : "W";
  const { operands, layout } = VECTORS[size];
  const element = (register: number, index: number): Expression => lane(z(register, type), index);
  const repeat = (values: Operands, value: Expression): Statement =>
    set(elements(values.Rd, unsigned, layout(values)), value);
  return [
    defineInstruction({
      syntax: `dup <Vd>.<T>, <Vn>.${letter}[<index>]`,
      encoding: `0 Q:1 0 01110000 ${sizeAndIndex(size)} 0 0000 1 Rn:5 Rd:5`,
      operands,
      requires,
      behaviour: (values) => repeat(values, element(values.Rn, values.index)),
    }),
    defineInstruction({
      ...alsoMov(`dup <${letter.toUpperCase()}d>, <Vn>.${letter}[<index>]`),
      encoding: `01 0 11110000 ${sizeAndIndex(size)} 0 0000 1 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn, index }) => set(scalar(Rd, type), element(Rn, index)),
    }),
    defineInstruction({
      syntax: `dup <Vd>.<T>, <${general}n>`,
      encoding: `0 Q:1 0 01110000 ${"x".repeat(4 - size)} 1${"0".repeat(size)} 0 0001 1 Rn:5 Rd:5`,
      operands,
      requires,
      behaviour: (values) => repeat(values, x(values.Rn, type)),
    }),
    defineInstruction({
      ...alsoMov(`ins <Vd>.${letter}[<index>], <${general}n>`),
      encoding: `01 0 01110000 ${sizeAndIndex(size)} 0 0011 1 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn, index }) => insert(Rd, index, x(Rn, type)),
    }),
    defineInstruction({
      ...alsoMov(`ins <Vd>.${letter}[<index>], <Vn>.${letter}[<from>]`),
      encoding: `01 1 01110000 ${sizeAndIndex(size)} 0 from:${4 - size} ${"x".repeat(size)} 1 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn, index, from }) => insert(Rd, index, element(Rn, from)),
    }),
    toGeneral("umov", size, general),
    size < 2 ? toGeneral("smov", size, "W") : [],
    size < 3 ? toGeneral("smov", size, "X") : [],
  ];
}

export const moves: FormGroup = defineGroup({
  mnemonics: "dup ins mov smov umov",
  encodings: ["01x01110 000xxxxx 0xxxx1", "0x0x1110 000xxxxx 00xxx1"],
  forms: () => SIZES.map(formsOf),
});
