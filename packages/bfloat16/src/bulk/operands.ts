import type { BFloat16Array } from "../array/bfloat16-array.js";
import { classOf } from "../array/storage.js";

/** An array of bfloat16 values: bit patterns in a Uint16Array, or a BFloat16Array, which may start at an odd offset. */
export type BitsArray = Uint16Array | BFloat16Array;

export function checkBits(name: string, array: BitsArray, length: number = array?.length): void {
  check(name, array, length, ["Uint16Array", "BFloat16Array"]);
}

export function checkFloats(name: string, array: Float32Array, length: number = array?.length): void {
  check(name, array, length, ["Float32Array"]);
}

/** Checks an array whose values are to be rounded. */
export function checkWide(name: string, array: Float32Array | Float64Array): void {
  check(name, array, array?.length, ["Float32Array", "Float64Array"]);
}

export function check(name: string, array: ArrayLike<number>, length: number, classes: readonly string[]): void {
  if (!classes.includes(classOf(array))) {
    throw new TypeError(`Expected ${name} to be a ${classes.join(" or ")}, but got ${classOf(array)}`);
  }
  if (array.length !== length) {
    throw new RangeError(`Expected ${name} to have ${length} elements, but it has ${array.length}`);
  }
}
