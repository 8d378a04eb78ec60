// The pieces from which kernels build reciprocals, square roots and exponentials.
import type { Environment } from "@bfsim/bfloat16";
import { div, fromNumber, mulAdd, negate, sqrt } from "@bfsim/bfloat16/binary32";
import { defineOperation, type Expression } from "@bfsim/lanes";
import type { Binary, Unary } from "./operations.js";
import { flushedValue, processNaN, reportedValue } from "./rounding.js";

const [ONE, ONE_AND_A_HALF, TWO] = [0x3f80_0000, 0x3fc0_0000, 0x4000_0000];
const EXPONENT = 0x7f80_0000;
const EXPONENT_UNIT = 0x80_0000;

type Approximation = (environment: Required<Environment>, a: number, b: number) => number;

/** Under FPCR.AH these flush subnormals, round to nearest and raise no flags. */
function approximation(name: string, operands: 1 | 2, compute: Approximation): (...of: Expression[]) => Expression {
  return defineOperation({
    name,
    operands: Array(operands).fill("f32"),
    result: "f32",
    compute({ environment }) {
      const used: Required<Environment> = environment.alternateHandling
        ? { ...environment, flushInputs: true, flushToZero: true, rounding: "nearest-even" }
        : environment;
      return (a, b) => compute(used, a, b);
    },
  });
}

function powerOfTwo(exponent: number): number {
  return exponent < 0 ? 1 / powerOfTwo(-exponent) : Number(1n << BigInt(exponent));
}

/** A magnitude's exponent, and the middle of the interval of significands that share its first `bits` of fraction. */
function interval(magnitude: number, bits: number): [exponent: number, middle: number] {
  // No binary32 value is near enough to a power of two for the margin to carry it over.
  const exponent = Math.floor(Math.log2(magnitude) + 1e-10);
  return [exponent, (Math.floor(magnitude * powerOfTwo(bits - exponent)) + 0.5) / (1 << bits)];
}

/** How many bits of the operand an estimate looks at, and how many steps its result has. FEAT_RPRES adds to both. */
function precision({ alternateHandling }: Environment): [bits: number, steps: number] {
  return alternateHandling ? [11, 8192] : [8, 512];
}

export const reciprocalEstimate: Unary = approximation("recipEstimate", 1, (environment, a) => {
  const value = flushedValue(a, environment);
  if (value === 0 || !Number.isFinite(value)) return div(ONE, a, environment);
  const [bits, steps] = precision(environment);
  const [exponent, middle] = interval(Math.abs(value), bits);
  return fromNumber(Math.sign(value) * (Math.round(steps / middle) / steps) * powerOfTwo(-exponent), environment);
});

export const reciprocalRootEstimate: Unary = approximation("rSqrtEstimate", 1, (environment, a) => {
  const value = flushedValue(a, environment);
  if (!(value > 0 && Number.isFinite(value))) return div(ONE, sqrt(a, environment), environment);
  const [bits, steps] = precision(environment);
  const [exponent, middle] = interval(value, bits - 1);
  const root = Math.sqrt(exponent & 1 ? 2 * middle : middle);
  return fromNumber((Math.round(steps / root) / steps) * powerOfTwo(-(exponent >> 1)));
});

/** `start` − a × b, rounded once, where infinity × 0 counts as zero. */
function step(environment: Required<Environment>, start: number, a: number, b: number): number {
  const [x, y] = [Math.abs(flushedValue(a, environment)), Math.abs(flushedValue(b, environment))];
  if (Math.min(x, y) === 0 && Math.max(x, y) === Number.POSITIVE_INFINITY) return start;
  return mulAdd(start, negate(a, environment), b, environment);
}

export const reciprocalStep: Binary = approximation("recipStep", 2, (environment, a, b) =>
  step(environment, TWO, a, b),
);

function canHalve(pattern: number): boolean {
  return (pattern & EXPONENT) > EXPONENT_UNIT && (pattern & EXPONENT) < EXPONENT;
}

// (3 − a × b) / 2. If neither factor can be halved exactly, the product is too small or too special for that to matter.
export const reciprocalRootStep: Binary = approximation("rSqrtStep", 2, (environment, a, b) =>
  canHalve(a)
    ? step(environment, ONE_AND_A_HALF, a - EXPONENT_UNIT, b)
    : step(environment, ONE_AND_A_HALF, a, canHalve(b) ? b - EXPONENT_UNIT : b),
);

/** FPScale: a × 2ⁿ. */
export function scaleByPower(a: number, n: number, environment: Required<Environment>): number {
  const value = reportedValue(a, environment);
  if (Number.isNaN(value)) return processNaN(a, environment);
  // Beyond 300 every value has overflowed or vanished.
  return fromNumber(value * powerOfTwo(Math.min(Math.max(n, -300), 300)), environment);
}

/** FEXPA: bits 13 to 6 are the exponent field, and the low six choose the fraction of a 64th root of two's power. */
export function exponentialSeed(bits: number): number {
  return ((bits << 17) & EXPONENT) | Math.round((2 ** ((bits & 63) / 64) - 1) * EXPONENT_UNIT);
}
