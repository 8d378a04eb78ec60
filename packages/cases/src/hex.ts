const BYTE_TEXTS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function hexNumber(value: bigint | number): string {
  return `0x${value.toString(16)}`;
}

/** Bytes as a state spells them. */
export function hexBytes(bytes: Uint8Array): string {
  // Joining makes a flat string, which a state reads much more quickly than one made by adding.
  const texts = new Array<string>(bytes.length);
  for (let at = 0; at < bytes.length; at++) texts[at] = BYTE_TEXTS[bytes[at]];
  return texts.join("");
}
