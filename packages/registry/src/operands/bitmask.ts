/**
 * The 64-bit value of a logical immediate, from its 13 bits N:immr:imms. It is a rotated run of ones,
 * repeated in elements of 2 to 64 bits. Reserved bits give `undefined`.
 */
export function decodeBitmask(bits: number): bigint | undefined {
  const sizeCode = ((bits >> 6) & 0x40) | (~bits & 0x3f);
  if (sizeCode < 2) return undefined;
  const size = 2 ** (31 - Math.clz32(sizeCode));
  const ones = (bits & (size - 1)) + 1;
  if (ones === size) return undefined;
  const rotation = (bits >> 6) & (size - 1);
  const run = (1n << BigInt(ones)) - 1n;
  const element = BigInt.asUintN(size, (run >> BigInt(rotation)) | (run << BigInt(size - rotation)));
  return element * ((2n ** 64n - 1n) / (2n ** BigInt(size) - 1n));
}

let bitsByValue: Map<bigint, number> | undefined;

/** The 13 bits for a 64-bit logical immediate, if it is one. */
export function encodeBitmask(value: bigint): number | undefined {
  if (!bitsByValue) {
    bitsByValue = new Map();
    // Downward, so that of the patterns for one value the canonical one, with the least rotation, stays.
    for (let bits = 0x1fff; bits >= 0; bits--) {
      const decoded = decodeBitmask(bits);
      if (decoded !== undefined) bitsByValue.set(decoded, bits);
    }
  }
  return bitsByValue.get(BigInt.asUintN(64, value));
}
