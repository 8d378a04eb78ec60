const BYTE_TEXTS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function hexNumber(value: bigint | number): string {
  return `0x${value.toString(16)}`;
}

/** Bytes as a state spells them. */
export function hexBytes(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + BYTE_TEXTS[byte], "");
}
