import { fromNumber, toNumber } from "../scalar/conversion.js";

/** Reads a number as `DataView`'s own methods do: at any offset, and big-endian unless told otherwise. */
export function getBFloat16(view: DataView, byteOffset: number, littleEndian = false): number {
  return toNumber(view.getUint16(byteOffset, littleEndian));
}

/** Writes a number, rounded to nearest-even: at any offset, and big-endian unless told otherwise. */
export function setBFloat16(view: DataView, byteOffset: number, value: number, littleEndian = false): void {
  view.setUint16(byteOffset, fromNumber(value), littleEndian);
}
