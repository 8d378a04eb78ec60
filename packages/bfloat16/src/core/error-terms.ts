// What a double's own rounding lost. Each term is exact unless something overflows or underflows.

/** x + y − sum, by Knuth's TwoSum. It is NaN if the sum is infinite. */
export function sumError(x: number, y: number, sum: number): number {
  const yPart = sum - x;
  return x - (sum - yPart) + (y - yPart);
}

/** x × y − product, by Dekker's method. */
export function productError(x: number, y: number, product: number): number {
  const xHigh = leadingBits(x);
  const yHigh = leadingBits(y);
  const xLow = x - xHigh;
  const yLow = y - yHigh;
  return xHigh * yHigh - product + xHigh * yLow + xLow * yHigh + xLow * yLow;
}

/** Veltkamp's split: multiplying by 2²⁷ + 1 rounds a double to 26 bits. */
export function leadingBits(value: number): number {
  const spread = value * 0x8000001;
  return spread - (spread - value);
}
