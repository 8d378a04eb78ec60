import { choice, fromFields, list, type OperandKind, register } from "@bfsim/registry";

/** The letter of each size. A size is the base-2 logarithm of an element's bytes. */
export const LETTERS = ["b", "h", "s", "d"] as const;
export const SIZES = [0, 1, 2, 3] as const;
/** The sizes that can be widened to twice their bytes. */
export const NARROW_SIZES = [0, 1, 2] as const;

/** By size:Q, which is the value of an arrangement operand. */
export const ARRANGEMENTS = ["8b", "16b", "4h", "8h", "2s", "4s", "1d", "2d"] as const;

export function sizeOf(arrangement: number): number {
  return arrangement >> 1;
}

export function countOf(arrangement: number): number {
  return (8 << (arrangement & 1)) >> sizeOf(arrangement);
}

/** An arrangement in the fields `size` and `Q`. Where `names` has "-" or has ended, it is reserved. */
export function arrangement(names: string): OperandKind {
  return fromFields(["size", "Q"], choiceOf(names));
}

/** The arrangement of a form with one element size. Its value is Q. */
export function arrangementOfSize(size: number): OperandKind {
  return fromFields(["Q"], choice([size === 3 ? undefined : ARRANGEMENTS[2 * size], ARRANGEMENTS[2 * size + 1]]));
}

export function choiceOf(names: string): OperandKind {
  return choice(names.split(" ").map((name) => (name === "-" ? undefined : name)));
}

/** An operand whose low five bits are a register and whose others choose how it is written. Its value is its bits. */
function variants(kinds: readonly (OperandKind | undefined)[], allowed: string): OperandKind {
  return () => {
    const operands = kinds.map((kind) => kind?.(5));
    return {
      allowed,
      decode: (bits) => (operands[bits >> 5] ? bits : undefined),
      print: (bits) => `${operands[bits >> 5]?.print(bits & 31)}`,
      parse(scanner) {
        const start = scanner.position;
        for (const [variant, operand] of operands.entries()) {
          const number = operand?.parse(scanner);
          if (number !== undefined) return (variant << 5) | number;
          scanner.position = start;
        }
        return undefined;
      },
      registers: (bits) => operands[bits >> 5]?.registers?.(bits & 31) ?? [],
    };
  };
}

/** A scalar destination, with a letter for each `size`. Its value is size:Rd. */
export function sizedScalar(letters: string): OperandKind {
  const kinds = Array.from(letters, (letter) => register(letter));
  return fromFields(["size", "Rd"], variants(kinds, `a ${[...letters].join(", ")} register as wide as the result`));
}

/** A list that shows its arrangement. Its value is size:Q:Rt. */
export function arrangedList(count: number, with1d: boolean): OperandKind {
  const names = ARRANGEMENTS.filter((name) => with1d || name !== "1d");
  const kinds = ARRANGEMENTS.map((name) => (names.includes(name) ? list(count, name, { prefix: "v" }) : undefined));
  const registers = count === 1 ? "1 V register" : `${count} consecutive V registers`;
  return fromFields(["size", "Q", "Rt"], variants(kinds, `a list of ${registers}, as one of ${names.join(", ")}`));
}

/** `value` as `width` bits of an encoding. */
export function binary(value: number, width: number): string {
  return value.toString(2).padStart(width, "0");
}
