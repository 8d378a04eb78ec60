import {
  type Expression,
  even,
  type IntegerType,
  type Lanes,
  odd,
  p,
  pick,
  type Statement,
  select,
  set,
  signed,
  unsigned,
  z,
} from "@bfsim/behaviour";
import type { Forms } from "@bfsim/registry";

/** The type of an element, from its size. */
export type TypeOf = (size: number) => IntegerType;

export const signedOf: TypeOf = (size) => signed(1 << size);
export const unsignedOf: TypeOf = (size) => unsigned(1 << size);

/** The signed and the unsigned version of some forms. Each has its letter in the mnemonic, and the manual's bit U. */
export function bySign(forms: (letter: string, U: number, typeOf: TypeOf) => Forms): Forms {
  return [forms("s", 0, signedOf), forms("u", 1, unsignedOf)];
}

/** The bottom or the top element of each pair, by the manual's bit T. */
export const PARTS: readonly (typeof even)[] = [even, odd];

/** The versions of some forms for the bottom and for the top elements, with the letter that ends their mnemonics. */
export function byPart(forms: (letter: string, top: number) => Forms): Forms {
  return [forms("b", 0), forms("t", 1)];
}

/** Whether each element of this size is active in a P register. */
export function active(number: number, size: number): Lanes {
  return p(number, 1 << size);
}

/** Writes a Z register in lanes of the value's type. */
export function setZ(number: number, value: Expression, when?: Expression): Statement {
  return set(z(number, value.type), value, { when });
}

/** Writes the active lanes of a Z register. The others keep their values, or else become zero. */
export function setActive(number: number, value: Expression, isActive: Expression, merges: boolean): Statement {
  return merges ? setZ(number, value, isActive) : setZ(number, select(isActive, value, 0));
}

/** Gives each element of this size the doubleword that overlaps it. */
export function overlapping(doublewords: Expression, size: number): Expression {
  return pick(doublewords, (lane) => lane >> (3 - size));
}

/** The Z registers of a list. */
export function vectors(first: number, count: number, type: IntegerType): Expression[] {
  return Array.from({ length: count }, (_, r) => z(first + r, type));
}
