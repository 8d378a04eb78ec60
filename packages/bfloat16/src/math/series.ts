// Elementary functions of doubles, to within a few units in their last place. The language leaves the accuracy of
// `Math.exp` and its kin to each engine, so these use only the operations that it defines exactly.
import { powerOfTwo } from "../core/formats.js";

/** eˣ − 1 for |x| ≤ ½, by Taylor's series. */
export function expm1Near(x: number): number {
  let sum = 1;
  for (let n = 16; n > 1; n--) sum = 1 + sum * (x / n);
  return x * sum;
}

/** 2ˣ for |x| ≤ 1000. It is exact at integers. */
export function twoToThe(x: number): number {
  const whole = Math.round(x);
  return (1 + expm1Near((x - whole) * Math.LN2)) * powerOfTwo(whole);
}

/** eˣ for |x| ≤ 200. Rounding the exponent leaves a relative error of up to 2⁻⁴⁴. */
export function eToThe(x: number): number {
  return twoToThe(x * Math.LOG2E);
}

const cast = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** log₂ x for a positive normal double. It is exact at powers of two. */
export function binaryLog(x: number): number {
  cast.setFloat64(0, x * Math.SQRT2);
  const exponent = (cast.getUint16(0) >> 4) - 1023;
  // The rest is from √½ to √2, and its logarithm is 2 artanh s, where |s| < 0.172.
  const rest = x * powerOfTwo(-exponent);
  const s = (rest - 1) / (rest + 1);
  let sum = 0;
  for (let n = 23; n > 0; n -= 2) sum = 1 / n + sum * s * s;
  return exponent + 2 * s * sum * Math.LOG2E;
}

/** 2 ÷ π, with 224 bits after the point. Times the largest bfloat16, it is still right to 96 of them. */
const TWO_OVER_PI = 0xa2f9836e4e441529fc2757d1f534ddc0db6295993c439041fe5163abn;

/** sin(x + quarterTurns × π ÷ 2), for a bfloat16 value x of at least 2⁻¹⁶. */
export function sine(x: number, quarterTurns: number): number {
  // Such an x is a whole number of 2⁻²³. This is x in quarter turns, with 96 bits after the point.
  const turns = (BigInt(x * powerOfTwo(23)) * TWO_OVER_PI) >> 151n;
  const rest = BigInt.asIntN(96, turns);
  const quadrant = Number(((turns - rest) >> 96n) & 3n) + quarterTurns;
  const angle = Number(rest) * powerOfTwo(-97) * Math.PI;
  // Taylor's series for |angle| ≤ π ÷ 4: the cosine's in an odd quadrant, and else the sine's.
  const isCosine = quadrant % 2 === 1;
  let sum = 1;
  for (let n = isCosine ? 18 : 19; n > 1; n -= 2) sum = 1 - sum * ((angle * angle) / (n * (n - 1)));
  return (quadrant & 2 ? -sum : sum) * (isCosine ? 1 : angle);
}

/** erf x for 0 < |x| ≤ 4, as 2 ÷ √π × exp(−x²) × Σ x (2x²)ⁿ ÷ (2n + 1)!!, whose terms all have one sign. */
export function errorFunction(x: number): number {
  let sum = 0;
  for (let term = x, n = 3; sum + term !== sum; n += 2) {
    sum += term;
    term *= (2 * x * x) / n;
  }
  return (2 / Math.sqrt(Math.PI)) * eToThe(-x * x) * sum;
}
