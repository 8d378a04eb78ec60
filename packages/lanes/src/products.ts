import type { Expression } from "./expression.js";
import { dotAdd } from "./operations.js";
import { even, type Lanes, odd, pick } from "./views.js";

/** BFDOT: each binary32 lane takes the pair of lanes under it in each source. */
export function dotAddPairs(addend: Expression, n: Lanes, m: Lanes): Expression {
  return dotAdd(addend, even(n), odd(n), even(m), odd(m));
}

/** BFMMLA: each segment of a source is a 2×4 matrix, and lane (i, j) takes row i of `n` with row j of `m`. */
export function matrixMultiplyAdd(addend: Expression, n: Lanes, m: Lanes): Expression {
  const ofN = (column: number): Lanes => pick(n, (lane) => 4 * (lane >> 1) + column);
  const ofM = (column: number): Lanes => pick(m, (lane) => 8 * (lane >> 2) + 4 * (lane & 1) + column);
  return dotAdd(dotAdd(addend, ofN(0), ofN(1), ofM(0), ofM(1)), ofN(2), ofN(3), ofM(2), ofM(3));
}
