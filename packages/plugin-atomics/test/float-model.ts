// FEAT_LSFE's arithmetic, from the manual's MemAtomicFP, in whole multiples of the least subnormal. It uses none of bfsim.

export const FZ = 1 << 24;
export const FZ16 = 1 << 19;
export const FIZ = 1;

/** What an operation such as `maxnm` leaves in memory. A format has the widths of its exponent and its fraction. */
export function model({ exponent, fraction }, operation, first, second, fpcr) {
  const signBit = 1n << (exponent + fraction);
  const leastNormal = 1n << fraction;
  const infinity = signBit - leastNormal;
  const quietBit = leastNormal >> 1n;
  const flushes = (fpcr & (exponent === 5n ? FZ16 : FZ | FIZ)) !== 0;
  const rounding = ["nearest", "up", "down", "zero"][(fpcr >> 22) & 3];

  const magnitude = (bits) => bits & (signBit - 1n);
  const isNan = (bits) => magnitude(bits) > infinity;
  const isQuiet = (bits) => isNan(bits) && (bits & quietBit) !== 0n;
  const exact = (bits) => {
    const field = magnitude(bits) >> fraction;
    const size = field === 0n ? magnitude(bits) : ((bits % leastNormal) + leastNormal) << (field - 1n);
    return bits & signBit ? -size : size;
  };
  const [a, b] = [first, second].map((bits) => (flushes && magnitude(bits) < leastNormal ? bits & signBit : bits));

  if (operation.endsWith("nm") && isQuiet(a) && !isNan(b)) return b;
  if (operation.endsWith("nm") && isQuiet(b) && !isNan(a)) return a;
  if (isNan(a) || isNan(b)) return infinity | quietBit;
  if (operation !== "add") {
    const isMaximum = operation.startsWith("max");
    if (exact(a) === exact(b)) return isMaximum ? a & b : a | b;
    return exact(a) > exact(b) === isMaximum ? a : b;
  }
  if (magnitude(a) === infinity) return (a ^ b) === signBit ? infinity | quietBit : a;
  if (magnitude(b) === infinity) return b;

  const sum = exact(a) + exact(b);
  if (sum === 0n) return a === b ? a : rounding === "down" ? signBit : 0n;
  const [sign, size] = sum < 0n ? [signBit, -sum] : [0n, sum];
  if (size < leastNormal) return flushes ? sign : sign | size;
  const dropped = BigInt(size.toString(2).length) - fraction - 1n;
  const below = (dropped << fraction) + (size >> dropped);
  const twiceRest = 2n * (size % (1n << dropped));
  const isOutward = rounding === (sign ? "down" : "up");
  const isPastMiddle = twiceRest > 1n << dropped || (twiceRest === 1n << dropped && below % 2n === 1n);
  const rounded = (rounding === "nearest" ? isPastMiddle : isOutward && twiceRest > 0n) ? below + 1n : below;
  if (rounded < infinity) return sign | rounded;
  return sign | (rounding === "nearest" || isOutward ? infinity : infinity - 1n);
}
