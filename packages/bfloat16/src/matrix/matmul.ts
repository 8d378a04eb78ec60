import type { BFloat16Array } from "../array/bfloat16-array.js";
import { type NewFloat32Array, readBits } from "../array/storage.js";
import { check, checkFloats } from "../bulk/operands.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { checkEnvironment } from "../scalar/environment.js";
import { multiplyExactly } from "./exact.js";
import { DOT, MUL_ADD, MUL_ADD_WIDE } from "./steps.js";
import { type Factors, multiplyStepwise } from "./stepwise.js";

/** The instruction whose way of summing products is followed, or `"exact"` for one rounding to binary32. */
export type Accumulation = "bfdot" | "bfmmla" | "bfmopa" | "bfmlal" | "bfmla" | "exact";

/** A is m × k and B is k × n. They and the m × n result are stored row by row. */
export interface Product {
  m: number;
  k: number;
  n: number;
  /** `"exact"` if absent. */
  accumulate?: Accumulation;
}

const WAYS: Record<Accumulation, (factors: Factors, sums: Int32Array, env: Environment) => void> = {
  bfdot: (factors, sums, env) => multiplyStepwise(factors, DOT, 2, sums, env),
  bfmmla: (factors, sums, env) => multiplyStepwise(factors, DOT, 4, sums, env),
  bfmopa: (factors, sums, env) => multiplyStepwise(factors, DOT, 2, sums, env),
  bfmlal: (factors, sums, env) => multiplyStepwise(factors, MUL_ADD_WIDE, 1, sums, env),
  bfmla: (factors, sums, env) => multiplyStepwise(factors, MUL_ADD, 1, sums, env),
  exact: multiplyExactly,
};

/**
 * A × B, with the bits and flags of a kernel that starts each element at +0 and runs one instruction in order of k.
 * `env` stands for FPCR, and its `fusedDot` for EBF. `out` is overwritten, and may overlap an input.
 */
export function matmul<Out extends Float32Array = NewFloat32Array>(
  a: BFloat16Array,
  b: BFloat16Array,
  product: Product,
  out?: Out,
  env: Environment = DEFAULTS,
): NoInfer<Out> {
  const { m, k, n, accumulate } = checked(product);
  check(`a (${m} × ${k})`, a, m * k, ["BFloat16Array"]);
  check(`b (${k} × ${n})`, b, k * n, ["BFloat16Array"]);
  if (out !== undefined) checkFloats(`out (${m} × ${n})`, out, m * n);
  checkEnvironment(env);
  const sums = new Int32Array(m * n);
  WAYS[accumulate]({ a: readBits(a), b: readBits(b), m, k, n }, sums, env);
  if (out === undefined) return new Float32Array(sums.buffer) as Out;
  new Int32Array(out.buffer, out.byteOffset, out.length).set(sums);
  return out;
}

function checked(product: Product): Required<Product> {
  const { m, k, n, accumulate = "exact", ...others } = product ?? {};
  for (const [name, size] of Object.entries({ m, k, n })) {
    if (!Number.isInteger(size) || size < 0) {
      throw new RangeError(`Expected ${name} in { m, k, n } to be an integer from 0 up, but got ${String(size)}`);
    }
  }
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new TypeError(`Unknown option "${unknown}": use m, k, n and accumulate`);
  if (!Object.hasOwn(WAYS, accumulate)) {
    throw new RangeError(`Unknown way to accumulate "${String(accumulate)}": use ${Object.keys(WAYS).join(", ")}`);
  }
  return { m, k, n, accumulate };
}
