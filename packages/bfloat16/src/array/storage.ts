// A Uint16Array cannot start at an odd offset, as tensors in a file may. There, these functions work on a copy.

export const LITTLE_ENDIAN: boolean = /* @__PURE__ */ hostIsLittleEndian();

function hostIsLittleEndian(): boolean {
  return new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
}

/** Some bytes of a buffer. */
export type Region = Pick<ArrayBufferView, "buffer" | "byteOffset" | "byteLength">;

// Arrays on a buffer that is not shared, as `Blob` asks. TypeScript before 5.7 cannot read `Uint16Array<ArrayBuffer>`.
export type NewUint8Array = ReturnType<Uint8Array["slice"]>;
export type NewUint16Array = ReturnType<Uint16Array["slice"]>;
export type NewFloat32Array = ReturnType<Float32Array["slice"]>;

export function bytesOf({ buffer, byteOffset, byteLength }: Region): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The 16-bit patterns in some bytes, for reading. An odd last byte is left out. */
export function readBits(region: Region): Uint16Array {
  const { buffer, byteOffset, byteLength } = region;
  const length = Math.floor(byteLength / 2);
  if (byteOffset % 2 === 0) return new Uint16Array(buffer, byteOffset, length);
  return new Uint16Array(bytesOf(region).slice().buffer, 0, length);
}

/** Lets `edit` change the 16-bit patterns in some bytes. */
export function editBits(region: Region, edit: (bits: Uint16Array) => void): void {
  const bits = readBits(region);
  edit(bits);
  if (bits.buffer !== region.buffer) bytesOf(region).set(bytesOf(bits));
}

/** The built-in or declared class of a value, which unlike `instanceof` holds across realms and copies of this package. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}
