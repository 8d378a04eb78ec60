import type { State } from "@bfsim/state";
import { UsageError } from "../errors.js";
import { ELEMENT_TYPES, type ElementType, isElementType, type Tensor } from "../files/tensor.js";
import { quoted } from "../terminal/phrases.js";
import { packElements } from "./elements.js";

const MOST_REGISTERS = 4;

/** Reads a function's result from the registers in which AAPCS64 returns its type. */
export type ResultReader = (state: State) => Tensor;

function vectors(type: ElementType, count: number, size: number | undefined): ResultReader {
  return (state) => {
    const rows = Array.from({ length: count }, (_, n) => state.bytes(`z${n}`).subarray(0, size));
    const lanes = rows[0].length / ELEMENT_TYPES[type].bytes;
    return { type, shape: count > 1 ? [count, lanes] : [lanes], bytes: Buffer.concat(rows) };
  };
}

function scalar(type: ElementType): ResultReader {
  return (state) => {
    const register = /^[iu]/.test(type) ? packElements("u64", [state.get("x0")]) : state.bytes("z0");
    return { type, shape: [], bytes: register.subarray(0, ELEMENT_TYPES[type].bytes) };
  };
}

const predicate: ResultReader = (state) => {
  const bytes = Uint8Array.from(state.bits("p0.b"));
  return { type: "u8", shape: [bytes.length], bytes };
};

/** Types are spelled after the ACLE's: `f32`, `bf16x8`, `f32x4x2`, `svbf16`, `svf32x4` or `svbool`. */
export function resultReader(text: string): ResultReader {
  if (text === "svbool") return predicate;
  const [, scalable, type = "", sizes = ""] = /^(sv)?([a-z]+\d+)((?:x[1-9]\d*)*)$/.exec(text) ?? [];
  const numbers = sizes.split("x").slice(1).map(Number);
  if (isElementType(type)) {
    if (!scalable && numbers.length === 0) return scalar(type);
    const size = scalable ? undefined : (numbers.shift() ?? 0) * ELEMENT_TYPES[type].bytes;
    const [count = 1, ...extra] = numbers;
    if ([undefined, 8, 16].includes(size) && count <= MOST_REGISTERS && extra.length === 0)
      return vectors(type, count, size);
  }
  throw new UsageError(
    `--returns takes a type such as i32, bf16 or f64, a vector of 8 or 16 bytes such as bf16x8 or f32x4x2, or a scalable one such as svbf16, svf32x2 or svbool, not ${quoted(text)}`,
  );
}
