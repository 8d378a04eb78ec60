// `Number` and `BigInt.asIntN` call into the engine's runtime, which takes several times as long as these do.
const whole = new BigUint64Array(1);
const halves = new Int32Array(whole.buffer);

/** Bits 31 to 0 of an address, signed. */
export function lowOf(address: bigint): number {
  whole[0] = address;
  return halves[0];
}

/** Bits 63 to 32 of an address, signed. */
export function highOf(address: bigint): number {
  whole[0] = address;
  return halves[1];
}

export function fromHalves(low: number, high: number): bigint {
  halves[0] = low;
  halves[1] = high;
  return whole[0];
}
