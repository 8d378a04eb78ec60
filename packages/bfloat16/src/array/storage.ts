// A Uint16Array cannot start at an odd offset, as tensors in a file may. These functions stand in a copy when it would.

export const LITTLE_ENDIAN: boolean = /* @__PURE__ */ hostIsLittleEndian();

function hostIsLittleEndian(): boolean {
  return new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The 16-bit patterns in some bytes, for reading. */
export function readBits(region: ArrayBufferView): Uint16Array {
  const { buffer, byteOffset, byteLength } = region;
  if (byteOffset % 2 === 0) return new Uint16Array(buffer, byteOffset, byteLength / 2);
  return new Uint16Array(bytesOf(region).slice().buffer);
}

/** Lets `edit` change the 16-bit patterns in some bytes. */
export function editBits(region: ArrayBufferView, edit: (bits: Uint16Array) => void): void {
  const bits = readBits(region);
  edit(bits);
  if (bits.buffer !== region.buffer) bytesOf(region).set(bytesOf(bits));
}

/** The built-in or declared class of a value, which unlike `instanceof` holds across realms and copies of this package. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}
