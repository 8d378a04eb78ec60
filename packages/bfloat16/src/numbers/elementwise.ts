// The bulk functions, for BFloat16Arrays alone. `out` may be, or overlap, an input.
import type { BFloat16Array } from "../array/bfloat16-array.js";
import type { NewFloat32Array } from "../array/storage.js";
import * as bulk from "../bulk/elementwise.js";
import { checkWide } from "../bulk/operands.js";
import type { Environment } from "../core/environment.js";
import { checkArrays, resultFor } from "./operands.js";
import { environmentOf } from "./rounding.js";

type Binary = (a: BFloat16Array, b: BFloat16Array, out?: BFloat16Array, env?: Environment) => BFloat16Array;

function binary(onBits: typeof bulk.addArrays): Binary {
  return (a, b, out, env) => {
    checkArrays({ a, b });
    return onBits(a, b, resultFor(a, out), environmentOf(env));
  };
}

/** `add` of each pair of elements. */
export const addArrays: Binary = /* @__PURE__ */ binary(bulk.addArrays);
/** `sub` of each pair of elements. */
export const subArrays: Binary = /* @__PURE__ */ binary(bulk.subArrays);
/** `mul` of each pair of elements. */
export const mulArrays: Binary = /* @__PURE__ */ binary(bulk.mulArrays);
/** `div` of each pair of elements. */
export const divArrays: Binary = /* @__PURE__ */ binary(bulk.divArrays);

/** `fma` of each triple of elements. */
export function fmaArrays(
  a: BFloat16Array,
  b: BFloat16Array,
  c: BFloat16Array,
  out?: BFloat16Array,
  env?: Environment,
): BFloat16Array {
  checkArrays({ a, b, c });
  return bulk.fmaArrays(a, b, c, resultFor(a, out), environmentOf(env));
}

/** Each element, rounded once. */
export function narrow(values: Float32Array | Float64Array, out?: BFloat16Array, env?: Environment): BFloat16Array {
  checkWide("values", values);
  return bulk.narrow(values, resultFor(values, out), environmentOf(env));
}

/** Each element, exactly. */
export function widen<Out extends Float32Array = NewFloat32Array>(a: BFloat16Array, out?: Out): NoInfer<Out> {
  checkArrays({ a });
  return bulk.widen(a, out);
}
