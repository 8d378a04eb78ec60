/** A size is the base-2 logarithm of a number of bytes. Mnemonics and registers spell it differently. */
export const SIZES = [0, 1, 2, 3];
export const MEMORY_LETTERS = "bhwdq";
export const ELEMENT_LETTERS = "bhsdq";

export function twoBits(value: number): string {
  return `${(value >> 1) & 1}${value & 1}`;
}
