/** The words with `(word & mask) === value`. Both are signed, as JavaScript's bitwise operators give them. */
export interface Pattern {
  readonly mask: number;
  readonly value: number;
}

/** Reads bits from bit 31 down. An `x` may be either, as may those left off the end. */
export function parsePattern(row: string): Pattern {
  const bits = row.replaceAll(" ", "");
  if (!/^[01x]{1,32}$/.test(bits)) throw new Error(`"${row}" is not a row of up to 32 bits, each 0, 1 or x`);
  const shift = 32 - bits.length;
  return {
    mask: Number.parseInt(bits.replaceAll("0", "1").replaceAll("x", "0"), 2) << shift,
    value: Number.parseInt(bits.replaceAll("x", "0"), 2) << shift,
  };
}

export function intersects(one: Pattern, other: Pattern): boolean {
  return (one.mask & other.mask & (one.value ^ other.value)) === 0;
}

export function contains(outer: Pattern, inner: Pattern): boolean {
  return (outer.mask & ~inner.mask) === 0 && intersects(outer, inner);
}
