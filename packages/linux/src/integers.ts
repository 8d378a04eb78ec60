export const PAGE_BYTES = 4096;
const PAGE_MASK = 4095n;

/** A register as C's `int`. */
export function int(register: bigint): number {
  return Number(BigInt.asIntN(32, register));
}

/** A register as C's `long`. Beyond 2⁵³ it is rounded, which leaves it past every limit. */
export function long(register: bigint): number {
  return Number(BigInt.asIntN(64, register));
}

export function pageDown(address: bigint): bigint {
  return address & ~PAGE_MASK;
}

export function pageUp(address: bigint): bigint {
  return pageDown(address + PAGE_MASK);
}

export function roundUp(size: number, multiple: number): number {
  return Math.ceil(size / multiple) * multiple;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Little-endian 64-bit values, one after another. */
export function longs(...values: readonly (bigint | number)[]): Uint8Array {
  const bytes = new Uint8Array(8 * values.length);
  const view = viewOf(bytes);
  for (const [index, value] of values.entries()) view.setBigUint64(8 * index, BigInt(value), true);
  return bytes;
}

/** Two 32-bit fields that lie side by side, as one 64-bit value. */
export function pair(first: number, second: number): bigint {
  return BigInt(first >>> 0) | (BigInt(second >>> 0) << 32n);
}

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
