// The operands on which @bfsim/bfloat16/math is compared with MPFR, and its results in the form of native/mpfr.c.
import { createHash } from "node:crypto";
import { type Environment, fromNumber, type RoundingMode } from "@bfsim/bfloat16";
import * as math from "@bfsim/bfloat16/math";

export type Pair = readonly [a: number, b: number];

export const MODES: readonly RoundingMode[] = [
  "nearest-even",
  "toward-positive",
  "toward-negative",
  "toward-zero",
  "nearest-away",
  "odd",
];

const { tabulate: _, pow, fmod, remainder, ...UNARY } = math;
const BINARY = { pow, fmod, remainder };

export type Name = keyof typeof UNARY | keyof typeof BINARY;
export const NAMES = [...Object.keys(UNARY).sort(), ...Object.keys(BINARY)] as Name[];

/** Every pattern, or for two operands every pair of corners, and pairs of like size. */
export function operandsOf(name: Name): Pair[] {
  const patterns = Array.from({ length: 0x10000 }, (_, bits) => bits);
  if (name in UNARY) return patterns.map((a) => [a, 0]);
  const ends = [0, 1, 2, 3, 0x7f, 0x80, 0x81, 0x100, 0x3f7f, 0x3f81, 0x7f00, 0x7f7e, 0x7f7f, 0x7f80, 0x7f81, 0x7fc1];
  // Among their powers are exact roots, ties, and results at each end of the range.
  const wholes = [1, 2, 3, 4, 5, 6, 7, 9, 10, 16, 17, 19, 25, 49, 67, 81, 126, 127, 128, 133, 134, 255, 256, 258];
  const parts = [1 / 256, 1 / 16, 0.1, 0.125, 0.25, 1 / 3, 0.5, 0.75, 1.25, 1.5, 2.25, 2.5, 3.5, 63.5];
  const corners = [...ends, ...[...wholes, ...parts].map((value) => fromNumber(value))].flatMap((a) => [a, a | 0x8000]);
  const scatter = (a: number): number => Math.imul(a, 0x9e37_79b1) >>> 16;
  const partner = (a: number): number =>
    name === "pow" ? 0x3c00 + (scatter(a) & 0x87ff) : (a - (scatter(a) & 0x83ff) + 0x80) & 0xffff;
  return [
    ...corners.flatMap((a) => corners.map((b): Pair => [a, b])),
    ...patterns.filter((a) => a % 3 === 0).map((a): Pair => [a, partner(a)]),
  ];
}

/** Each result, with its flags from bit 16. */
export function resultsOf(name: Name, operands: readonly Pair[], rounding: RoundingMode): number[] {
  const env = { rounding, flags: 0 };
  const unary: ((a: number, env: Environment) => number) | undefined = UNARY[name as keyof typeof UNARY];
  return operands.map(([a, b]) => {
    env.flags = 0;
    const bits = unary ? unary(a, env) : BINARY[name as keyof typeof BINARY](a, b, env);
    return bits | (env.flags << 16);
  });
}

export function checksum(results: readonly number[]): string {
  const bytes = new DataView(new ArrayBuffer(4 * results.length));
  for (let i = 0; i < results.length; i++) bytes.setUint32(4 * i, results[i], true);
  return createHash("sha256").update(bytes).digest("hex").slice(0, 16);
}
