/** A number that is not negative, with `0x` and at least this many digits. */
export function hex(value: bigint | number, digits = 0): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

/** An instruction's word, signed or not. */
export function hexWord(word: number): string {
  return hex(word >>> 0, 8);
}

const BYTE_TEXTS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** Bytes as a state spells them: two digits each, and no `0x`. */
export function hexBytes(bytes: ArrayLike<number>, from = 0, size = bytes.length): string {
  let text = "";
  for (let at = from; at < from + size; at++) text += BYTE_TEXTS[bytes[at]];
  return text;
}
