import type { Scanner } from "./scanner.js";

/** A two-way mapping between the bits of a field and their text. */
export interface Operand {
  /** What may be written, for errors and the reference: "z0 to z15". */
  readonly allowed: string;
  /** The value that `bind` gets. Where this is `undefined`, the word is not this instruction. */
  decode(bits: number): number | undefined;
  print(bits: number): string;
  /** The bits for what comes next, or `undefined` if that is not allowed here. */
  parse(scanner: Scanner): number | undefined;
  /** The bits that an optional part stands for when left out. By default 0. */
  readonly omitted?: number;
  /** The registers that a value names, such as `["z4", "z5"]`. */
  registers?(value: number): string[];
}

/** Makes the operand for a field of `width` bits. */
export interface OperandKind {
  (width: number): Operand;
  /** The fields that it reads, with the first at the top. By default, the one that its placeholder names. */
  readonly fields?: readonly string[];
}

/** An operand that reads several fields as one, or a field of another name. */
export function fromFields(fields: readonly string[], kind: OperandKind): OperandKind {
  return Object.assign((width: number) => kind(width), { fields });
}

/** An operand with some of its bit patterns left to other instructions, or to none. */
export function except(kind: OperandKind, isReserved: (bits: number) => boolean, allowed?: string): OperandKind {
  const restricted = (width: number): Operand => {
    const operand = kind(width);
    const reserved = (): string[] =>
      Array.from({ length: 2 ** width }, (_, bits) => bits)
        .filter((bits) => isReserved(bits) && operand.decode(bits) !== undefined)
        .map(operand.print);
    return {
      ...operand,
      allowed: allowed ?? (width <= 5 ? `${operand.allowed}, but not ${reserved().join(", ")}` : operand.allowed),
      decode: (bits) => (isReserved(bits) ? undefined : operand.decode(bits)),
      parse: (scanner) => {
        const bits = operand.parse(scanner);
        return bits === undefined || isReserved(bits) ? undefined : bits;
      },
    };
  };
  return Object.assign(restricted, { fields: kind.fields });
}

/** The bits that stand for `value` in a field that counts from `first` in steps, if it has them. */
export function bitsFor(value: number, first: number, step: number, width: number): number | undefined {
  const bits = (value - first) / step;
  return Number.isInteger(bits) && bits >= 0 && bits < 2 ** width ? bits + 0 : undefined;
}

export function inSteps(step: number): string {
  return Math.abs(step) === 1 ? "" : ` in steps of ${Math.abs(step)}`;
}
