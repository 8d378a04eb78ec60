// Each function gives the bits and flags of its scalar counterpart. It writes to `out`, which may be or overlap an
// input, or else to a new array.
import type { NewFloat32Array, NewUint16Array } from "../array/storage.js";
import { DEFAULTS, type Environment } from "../core/environment.js";
import { alternateConversion } from "../core/overrides.js";
import type { ArrayLoop } from "./array-loop.js";
import { ADD, DIV, FMA, MUL, NARROW, NARROW_DOUBLES, SUB, WIDEN } from "./loops.js";
import { type BitsArray, checkBits, checkFloats, checkWide } from "./operands.js";
import { run } from "./run.js";

/** `fromBinary32` of each element of a Float32Array, or `fromNumber` of each element of a Float64Array. */
export function narrow<Out extends BitsArray = NewUint16Array>(
  values: Float32Array | Float64Array,
  out?: Out,
  env: Environment = DEFAULTS,
): NoInfer<Out> {
  checkWide("values", values);
  if (values.BYTES_PER_ELEMENT === 8) return produce(NARROW_DOUBLES, [values], out, env);
  return produce(NARROW, [values], out, alternateConversion(env));
}

/** `toBinary32` of each element, which is exact. */
export function widen<Out extends Float32Array = NewFloat32Array>(bits: BitsArray, out?: Out): NoInfer<Out> {
  checkBits("bits", bits);
  const results = out ?? (new Float32Array(bits.length) as Out);
  checkFloats("out", results, bits.length);
  run(WIDEN, results, [bits], DEFAULTS);
  return results;
}

/** `add` of each pair of elements. */
export function addArrays<Out extends BitsArray = NewUint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): NoInfer<Out> {
  return produce(ADD, matching(a, b), out, env);
}

/** `sub` of each pair of elements. */
export function subArrays<Out extends BitsArray = NewUint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): NoInfer<Out> {
  return produce(SUB, matching(a, b), out, env);
}

/** `mul` of each pair of elements. */
export function mulArrays<Out extends BitsArray = NewUint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): NoInfer<Out> {
  return produce(MUL, matching(a, b), out, env);
}

/** `div` of each pair of elements. */
export function divArrays<Out extends BitsArray = NewUint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): NoInfer<Out> {
  return produce(DIV, matching(a, b), out, env);
}

/** `fma` of each triple of elements. */
export function fmaArrays<Out extends BitsArray = NewUint16Array>(
  a: BitsArray,
  b: BitsArray,
  c: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): NoInfer<Out> {
  return produce(FMA, matching(a, b, c), out, env);
}

function matching(...inputs: BitsArray[]): BitsArray[] {
  for (const [index, input] of inputs.entries()) checkBits("abc"[index], input, inputs[0]?.length);
  return inputs;
}

function produce<Out extends BitsArray>(
  loop: ArrayLoop,
  inputs: readonly (BitsArray | Float32Array | Float64Array)[],
  out: Out | undefined,
  env: Environment,
): Out {
  const results = out ?? (new Uint16Array(inputs[0].length) as Out);
  checkBits("out", results, inputs[0].length);
  run(loop, results, inputs, env);
  return results;
}
