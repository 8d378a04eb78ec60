// The manual's classes of encodings, each of which gives an instruction in several shapes.
import { bytesOf, type Expression, type Type } from "@bfsim/behaviour";
import { defineInstruction, type Forms } from "@bfsim/registry";
import { laneCount, read, registers, type Shape, topBits, VECTORS, write } from "./shapes.js";

/** A row of the manual's table of a class, for single precision: U, the top bit of size, and the opcode. */
export type Row = `${0 | 1} ${0 | 1} ${string}`;

/** The bit sz, which is set for double precision. */
export function szBit({ type }: Shape): number {
  return bytesOf(type) >> 3;
}

interface ThreeSameOptions {
  readonly shapes?: readonly Shape[];
  /** The source that a scalar result is merged with under FPCR.NEP. */
  readonly mergesWith?: "Rn" | "Rm";
  /** A mnemonic that an assembler takes for this one, with the sources the other way round. */
  readonly converse?: string;
}

/** An operation on each lane of Vn and Vm. */
export function threeSame(
  mnemonic: string,
  row: Row,
  operation: (n: Expression, m: Expression) => Expression,
  options?: ThreeSameOptions,
): Forms {
  return threeSameWith(mnemonic, row, (n, m) => operation(n, m), options);
}

/** As `threeSame`, for an operation that also needs Vd or the number of lanes. */
export function threeSameWith(
  mnemonic: string,
  row: Row,
  operation: (n: Expression, m: Expression, d: Expression, count: number) => Expression,
  { shapes = VECTORS, mergesWith = "Rn", converse }: ThreeSameOptions = {},
): Forms {
  const [U, a, opcode] = row.split(" ");
  return shapes.map((shape) => {
    const isHalf = shape.type === "f16";
    const middle = isHalf ? `10 Rm:5 00 ${opcode.slice(2)}` : `${szBit(shape)} 1 Rm:5 ${opcode}`;
    const hasConverse = converse && !(isHalf && shape.isScalar);
    return defineInstruction({
      syntax: `${mnemonic} ${registers(shape, "dnm")}`,
      encoding: `${topBits(shape, U)} 0 ${a} ${middle} 1 Rn:5 Rd:5`,
      operands: shape.operands,
      requires: shape.requires,
      aliases: hasConverse ? [{ syntax: `${converse} ${registers(shape, "dmn")}`, printed: false }] : undefined,
      behaviour(operands, context) {
        const [n, m, d] = [operands.Rn, operands.Rm, operands.Rd].map((register) => read(shape, operands, register));
        return write(shape, operands, context, operation(n, m, d, laneCount(shape, operands)), operands[mergesWith]);
      },
    });
  });
}

interface TwoRegisterOptions {
  readonly shapes?: readonly Shape[];
  /** The type of the source's lanes, if it is not the shape's. */
  readonly source?: (type: Type) => Type;
  /** A comparison with zero shows the zero, and ignores FPCR.NEP. */
  readonly withZero?: boolean;
}

export function twoRegisters(
  mnemonic: string,
  row: Row,
  operation: (n: Expression) => Expression,
  { shapes = VECTORS, source, withZero = false }: TwoRegisterOptions = {},
): Forms {
  const [U, a, opcode] = row.split(" ");
  return shapes.map((shape) => {
    const middle = shape.type === "f16" ? "1 11100" : `${szBit(shape)} 10000`;
    return defineInstruction({
      syntax: `${mnemonic} ${registers(shape, "dn")}${withZero ? ", #0.0" : ""}`,
      encoding: `${topBits(shape, U)} 0 ${a} ${middle} ${opcode} 10 Rn:5 Rd:5`,
      operands: shape.operands,
      requires: shape.requires,
      behaviour(operands, context) {
        const value = operation(read(shape, operands, operands.Rn, source?.(shape.type)));
        return write(shape, operands, context, value, withZero ? undefined : operands.Rd);
      },
    });
  });
}
