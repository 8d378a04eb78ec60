import { BFloat16Array } from "../array/bfloat16-array.js";
import { check } from "../bulk/operands.js";

/** Checks that the named operands are BFloat16Arrays of one length. A Uint16Array might hold values or patterns. */
export function checkArrays(operands: Record<string, BFloat16Array>): void {
  const length = Object.values(operands)[0]?.length;
  for (const [name, array] of Object.entries(operands)) check(name, array, length, ["BFloat16Array"]);
}

/** `out`, or else a new array, with an element for each of the input's. */
export function resultFor({ length }: ArrayLike<number>, out: BFloat16Array | undefined): BFloat16Array {
  const results = out ?? new BFloat16Array(length);
  check("out", results, length, ["BFloat16Array"]);
  return results;
}
