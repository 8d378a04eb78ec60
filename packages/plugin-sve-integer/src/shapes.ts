// The shapes that many instructions share. Each takes the bits of its encoding down to its last registers.
import { type Behaviour, constant, type Expression, fault, indexed, z } from "@bfsim/behaviour";
import {
  defineInstruction,
  type Forms,
  type Instruction,
  immediate,
  type OperandKind,
  type Requirements,
} from "@bfsim/registry";
import { active, setZ, signedOf, type TypeOf } from "./elements.js";
import { indexAmong, LETTERS, prefixableUnderPg, T } from "./operands.js";
import { sve, sve2 } from "./requirements.js";

export type Binary = (n: Expression, m: Expression) => Expression;

/** A function of two sources, and of the destination for an instruction that accumulates. */
export type Ternary = (n: Expression, m: Expression, d: Expression) => Expression;

export interface ShapeOptions {
  /** By default, SVE2. */
  readonly requires?: Requirements;
  /** By default, all four. */
  readonly sizes?: OperandKind;
  /** Whether the destination is a source too, so that a MOVPRFX may come first. */
  readonly accumulates?: boolean;
}

export function reversed(operation: Binary): Binary {
  return (n, m) => operation(m, n);
}

export function unpredicated(
  mnemonic: string,
  row: string,
  typeOf: TypeOf,
  operation: Ternary,
  options: ShapeOptions = {},
): Instruction {
  const { requires = sve2, sizes = T, accumulates } = options;
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.<T>`,
    encoding: `${row} Zn:5 Zd:5`,
    operands: { T: sizes },
    requires,
    prefixable: accumulates ? { destination: "Zd" } : undefined,
    behaviour({ Zd, Zn, Zm, T }) {
      const type = typeOf(T);
      const n = z(Zn, type);
      // One object for one register lets an operation see that its sources are the same.
      return setZ(Zd, operation(n, Zm === Zn ? n : z(Zm, type), z(Zd, type)));
    },
  });
}

export function merging(
  mnemonic: string,
  row: string,
  typeOf: TypeOf,
  operation: Binary,
  options: ShapeOptions = {},
): Instruction {
  const { requires = sve2, sizes = T } = options;
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.<T>, <Pg>/m, <Zdn>.<T>, <Zm>.<T>`,
    encoding: `${row} Pg:3 Zm:5 Zdn:5`,
    operands: { T: sizes },
    requires,
    prefixable: prefixableUnderPg("Zdn"),
    behaviour: ({ Zdn, Pg, Zm, T }) => setZ(Zdn, operation(z(Zdn, typeOf(T)), z(Zm, typeOf(T))), active(Pg, T)),
  });
}

/** The second source is one element of each 128-bit segment of Zm. `opc` is bits 15 to 10. */
export function byElement(
  mnemonic: string,
  opc: string,
  operation: Ternary,
  { accumulates }: ShapeOptions = {},
): Forms {
  return [1, 2, 3].map((size) => {
    const [letter, type] = [LETTERS[size], signedOf(size)];
    return defineInstruction({
      syntax: `${mnemonic} <Zd>.${letter}, <Zn>.${letter}, <Zm>.${letter}[<index>]`,
      encoding: `01000100 ${indexAmong(16 >> size)} ${opc} Zn:5 Zd:5`,
      requires: sve2,
      prefixable: accumulates ? { destination: "Zd" } : undefined,
      behaviour: ({ Zd, Zn, Zm, index }) => setZ(Zd, operation(z(Zn, type), indexed(z(Zm, type), index), z(Zd, type))),
    });
  });
}

/** The fault of a form that needs vectors of so many bytes, if they are shorter. */
export function tooShort(vectorBytes: number, needed: number): Behaviour {
  return vectorBytes < needed && fault("undefined", `needs a vector length of at least ${8 * needed} bits`);
}

/** The second source is an immediate byte, which is signed if the elements are. `opc` is bits 20 to 16. */
export function withByte(mnemonic: string, opc: string, typeOf: TypeOf, operation: Binary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zdn>.<T>, <Zdn>.<T>, #<imm>`,
    encoding: `00100101 T:2 1 ${opc} 110 imm:8 Zdn:5`,
    operands: { T, imm: immediate({ signed: typeOf === signedOf }) },
    requires: sve,
    prefixable: { destination: "Zdn" },
    behaviour: ({ Zdn, imm, T }) => setZ(Zdn, operation(z(Zdn, typeOf(T)), constant(typeOf(T), imm))),
  });
}
