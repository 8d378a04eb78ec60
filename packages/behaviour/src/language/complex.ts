// A complex number is two lanes, with the real part in the even one.
import type { Expression } from "../nodes.js";
import { negate } from "./arithmetic.js";
import { choose, pick } from "./rearranging.js";

/** Each complex number times i to the power of `quarterTurns`, from 0 to 3. Integers wrap, so widen them to saturate. */
export function rotateComplex(source: Expression, quarterTurns: number): Expression {
  if (quarterTurns % 2 === 0) return quarterTurns === 0 ? source : negate(source);
  const negated = quarterTurns === 1 ? 0 : 1;
  return choose(
    [source, negate(source)],
    (lane) => (lane % 2 === negated ? 1 : 0),
    (lane) => lane ^ 1,
  );
}

/** The factors of FCMLA and CMLA: the real parts of `n`, or for odd turns its imaginary parts, and `m` rotated. */
export function complexFactors(n: Expression, m: Expression, quarterTurns: number): [Expression, Expression] {
  return [pick(n, (lane) => lane - (lane % 2) + (quarterTurns % 2)), rotateComplex(m, quarterTurns)];
}
