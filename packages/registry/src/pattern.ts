/** The words with `(word & mask) === value`. Both are signed, as JavaScript's bitwise operators give them. */
export interface Pattern {
  readonly mask: number;
  readonly value: number;
}

/** Reads bits from bit 31 down. An `x` may be either, as may those left off the end. */
export function parsePattern(row: string): Pattern {
  if (!/^( *[01x]){1,32} *$/.test(row)) throw new Error(`"${row}" is not a row of up to 32 bits, each 0, 1 or x`);
  let mask = 0;
  let value = 0;
  for (let at = 0, bit = 1 << 31; at < row.length; at++) {
    if (row[at] === " ") continue;
    if (row[at] !== "x") mask |= bit;
    if (row[at] === "1") value |= bit;
    bit >>>= 1;
  }
  return { mask, value };
}

export function intersects(one: Pattern, other: Pattern): boolean {
  return (one.mask & other.mask & (one.value ^ other.value)) === 0;
}

export function contains(outer: Pattern, inner: Pattern): boolean {
  return (outer.mask & ~inner.mask) === 0 && intersects(outer, inner);
}
