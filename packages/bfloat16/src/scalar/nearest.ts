import { fromNumber } from "./conversion.js";

const cast = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

/** `fromNumber` with no environment, small enough for an engine to inline in a loop. */
export function nearestBits(value: number): number {
  cast.setFloat32(0, value, true);
  const word = cast.getInt32(0, true);
  // Going by way of binary32 can mislead only where that lands on a tie.
  return (word & 0xffff) === 0x8000 || Number.isNaN(value) ? fromNumber(value) : (word + 0x8000) >>> 16;
}
