// Each function gives the bits and flags of its scalar counterpart. It writes to `out`, which may be or overlap an
// input, or else to a new array.
import { DEFAULTS, type Environment } from "../core/environment.js";
import { alternateConversion } from "../core/overrides.js";
import { type BitsArray, checkBits, checkFloats } from "./operands.js";
import { ADD, DIV, FMA, MUL, NARROW, SUB, WIDEN } from "./operations.js";
import { type Operation, run } from "./run.js";

/** `fromBinary32` of each element. */
export function narrow<Out extends BitsArray = Uint16Array>(
  values: Float32Array,
  out?: Out,
  env: Environment = DEFAULTS,
): Out {
  checkFloats("values", values);
  return produce(NARROW, [values], out, alternateConversion(env));
}

/** `toBinary32` of each element, which is exact. */
export function widen(bits: BitsArray, out?: Float32Array): Float32Array {
  checkBits("bits", bits);
  const results = out ?? new Float32Array(bits.length);
  checkFloats("out", results, bits.length);
  run(WIDEN, results, [bits], DEFAULTS);
  return results;
}

/** `add` of each pair of elements. */
export function addArrays<Out extends BitsArray = Uint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): Out {
  return produce(ADD, matching(a, b), out, env);
}

/** `sub` of each pair of elements. */
export function subArrays<Out extends BitsArray = Uint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): Out {
  return produce(SUB, matching(a, b), out, env);
}

/** `mul` of each pair of elements. */
export function mulArrays<Out extends BitsArray = Uint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): Out {
  return produce(MUL, matching(a, b), out, env);
}

/** `div` of each pair of elements. */
export function divArrays<Out extends BitsArray = Uint16Array>(
  a: BitsArray,
  b: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): Out {
  return produce(DIV, matching(a, b), out, env);
}

/** `fma` of each triple of elements. */
export function fmaArrays<Out extends BitsArray = Uint16Array>(
  a: BitsArray,
  b: BitsArray,
  c: BitsArray,
  out?: Out,
  env: Environment = DEFAULTS,
): Out {
  return produce(FMA, matching(a, b, c), out, env);
}

function matching(...inputs: BitsArray[]): BitsArray[] {
  for (const [index, input] of inputs.entries()) checkBits("abc"[index], input, inputs[0]?.length);
  return inputs;
}

function produce<Out extends BitsArray>(
  operation: Operation,
  inputs: readonly (BitsArray | Float32Array)[],
  out: Out | undefined,
  env: Environment,
): Out {
  const results = out ?? (new Uint16Array(inputs[0].length) as Out);
  checkBits("out", results, inputs[0].length);
  run(operation, results, inputs, env);
  return results;
}
