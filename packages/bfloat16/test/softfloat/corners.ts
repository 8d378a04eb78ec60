import * as softfloat from "@bfsim/bfloat16/softfloat";
import { randomInputs } from "../inputs.js";
import { BF16, F16, F32, F64 } from "../referee/rounding.js";

/** For looking up by name. */
export const OPERATIONS = { ...softfloat };

/** Each format's name, the softfloat's description of it, and the referee's. */
export const FORMATS = [
  ["BFloat16", softfloat.BFLOAT16, BF16],
  ["binary16", softfloat.BINARY16, F16],
  ["binary32", softfloat.BINARY32, F32],
  ["binary64", softfloat.BINARY64, F64],
];

/** Calls `check` with seeded inputs, `count` times. SOFTFLOAT_EFFORT multiplies the count. */
export function repeat(count, check) {
  const random = corners(count);
  for (let i = 0; i < count * Number(process.env.SOFTFLOAT_EFFORT ?? 1); i++) check(random, random.controls());
}

function corners(seed) {
  const random = randomInputs(seed);
  const { below, pick, integer } = random;

  /** Few bits set or few clear make ties, carries and exact results. */
  const fraction = (bits) => {
    const bit = 1n << BigInt(below(bits));
    if (below(3) === 0) return integer(bits) & pick([-1n, -1n, -bit]);
    return BigInt.asUintN(bits, pick([0n, 0n, 1n, -1n, bit, bit | (1n << BigInt(below(bits))), -bit, ~bit]));
  };

  const withField = (layout, field) => {
    const bounded = BigInt(Math.max(0, Math.min(field, 2 ** layout.exponentBits - 1)));
    const sign = BigInt(below(2)) * BigInt(layout.sign);
    return layout.pattern(sign + bounded * BigInt(layout.normal) + fraction(layout.fractionBits));
  };
  const biasOf = (layout) => 2 ** (layout.exponentBits - 1) - 1;
  const fieldOf = (layout, bits) => Number(BigInt(bits % layout.sign) / BigInt(layout.normal));
  const withExponent = (layout, exponent) => withField(layout, biasOf(layout) + exponent);

  const operand = (layout) => {
    const [bias, top] = [biasOf(layout), 2 ** layout.exponentBits - 1];
    const anywhere = below(top);
    return withField(
      layout,
      pick([0, 1, top - 1, top, bias + below(3), bias - 12 + below(24), bias - 12 + below(24), anywhere, anywhere]),
    );
  };

  /** An operand whose sum, product or quotient with `other` is at an edge of the precision or of the range. */
  const partner = (layout, other) => {
    const [bias, field, precision] = [biasOf(layout), fieldOf(layout, other), layout.fractionBits + 1];
    if (below(3) === 0) return operand(layout);
    if (below(8) === 0) return nudged(layout, other);
    const [tiny, huge] = [pick([1, 1 - below(precision), 1 - precision]), 2 * bias];
    const sums = [field, field - precision, field - below(precision), field + precision];
    const edges = [tiny + bias - field, huge + bias - field, field + bias - tiny, field + bias - huge];
    return withField(layout, pick([...sums, ...edges]) + below(3) - 1);
  };

  /** The same magnitude or a neighbour, with either sign. */
  const nudged = (layout, bits) => {
    const sign = BigInt(layout.sign);
    return layout.pattern(((BigInt(bits) + sign + pick([-1n, 0n, 0n, 1n])) % sign) + pick([0n, sign]));
  };

  const controls = () => ({
    ...random.environment(),
    flushBinary16: below(4) === 0,
    alternativeBinary16: below(3) === 0,
    fusedDot: below(2) === 0,
  });
  return { ...random, operand, partner, nudged, withExponent, controls };
}
