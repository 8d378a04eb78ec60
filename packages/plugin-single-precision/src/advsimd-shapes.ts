import { choice, fromFields, type OperandKind, type Operands } from "@bfsim/registry";

/** What tells an Advanced SIMD instruction's vector form from its scalar one. */
export interface Shape {
  /** Bits 31 to 25. */
  top(U: string): string;
  /** The registers with these letters, such as "dnm", as they are written. */
  registers(letters: string): string;
  readonly operands: Readonly<Record<string, OperandKind>>;
  count(operands: Operands): number;
}

export const VECTOR: Shape = {
  top: (U) => `0 Q:1 ${U} 0111`,
  registers: (letters) => Array.from(letters, (letter) => `<V${letter}>.<T>`).join(", "),
  operands: { T: fromFields(["Q"], choice(["2s", "4s"])) },
  count: ({ T }) => 2 << T,
};

export const SCALAR: Shape = {
  top: (U) => `01 ${U} 1111`,
  registers: (letters) => Array.from(letters, (letter) => `<S${letter}>`).join(", "),
  operands: {},
  count: () => 1,
};

export const SHAPES: readonly Shape[] = [VECTOR, SCALAR];

/** A row of the manual's tables of these classes: U, the top bit of size, and the opcode, as in "1 0 11011". */
export type Row = `${0 | 1} ${0 | 1} ${string}`;

export function threeSame(shape: Shape, row: Row): string {
  const [U, size, opcode] = row.split(" ");
  return `${shape.top(U)} 0 ${size} 0 1 Rm:5 ${opcode} 1 Rn:5 Rd:5`;
}

export function twoRegisters(shape: Shape, row: Row): string {
  const [U, size, opcode] = row.split(" ");
  return `${shape.top(U)} 0 ${size} 0 10000 ${opcode} 10 Rn:5 Rd:5`;
}
