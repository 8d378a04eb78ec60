// The elements of a BFloat16Array lie in a Uint8Array. That can start at any offset, and the language makes it follow
// a buffer that is resized or transferred.
import { NARROW, NARROW_DOUBLES } from "../bulk/loops.js";
import { run } from "../bulk/run.js";
import { ALL_FLAGS, createEnvironment, DEFAULTS, type Environment } from "../core/environment.js";
import { numberOf } from "../core/word.js";
import { nearestBits } from "../scalar/nearest.js";
import { parse } from "../scalar/text.js";
import { bytesOf, classOf, LITTLE_ENDIAN, type Region, readBits } from "./storage.js";

export type Numbers = Iterable<number> | ArrayLike<number>;

export interface Backing {
  readonly bytes: Uint8Array;
  /** The offset that was given. `bytes.byteOffset` will not do, since it reads 0 while they are out of bounds. */
  readonly byteOffset: number;
  /** Whether it was given no length, and so ends wherever its buffer does. */
  readonly isOpenEnded: boolean;
}

/** Each array's backing is kept here, since private fields cannot be reached through a proxy. */
export const backings: WeakMap<object, Backing> = /* @__PURE__ */ new WeakMap();

export function backingOf(array: object): Backing {
  const backing = backings.get(array);
  if (backing === undefined) throw new TypeError("The receiver is not a BFloat16Array");
  return backing;
}

/** The bytes of an array. Like a native array's methods, this throws if the buffer was transferred or has shrunk. */
export function liveBytes(array: object): Uint8Array {
  const { bytes } = backingOf(array);
  if (bytes.length === 0) checkLive(bytes);
  return bytes;
}

export function checkLive(bytes: Uint8Array): void {
  try {
    // An empty view and one that has lost its buffer differ only in that a native method throws for the second.
    bytes.lastIndexOf(0, 0);
  } catch {
    throw new TypeError("The buffer of this BFloat16Array was transferred, or has shrunk from under it");
  }
}

export function lengthOf(bytes: Uint8Array): number {
  return Math.floor(bytes.length / 2);
}

/** The place of an element's high byte. */
const HIGH: number = /* @__PURE__ */ Number(LITTLE_ENDIAN);

export function bitsAt(bytes: Uint8Array, index: number): number {
  return (bytes[2 * index + HIGH] << 8) | bytes[2 * index + 1 - HIGH];
}

export function setBitsAt(bytes: Uint8Array, index: number, bits: number): void {
  if (2 * index + 1 >= bytes.length) return;
  bytes[2 * index + HIGH] = bits >> 8;
  bytes[2 * index + 1 - HIGH] = bits;
}

/**
 * Despite its type, this gives `undefined` if a callback has shrunk the buffer past the element, as a native array
 * does.
 */
export function elementAt(bytes: Uint8Array, index: number): number {
  return 2 * index + 1 < bytes.length ? decodeElement(bitsAt(bytes, index)) : (undefined as never);
}

/** `toNumber` without its check. */
export function decodeElement(bits: number): number {
  return (bits & 0x7fff) > 0x7f80 ? Number.NaN : numberOf(bits << 16);
}

/** Coerces as a native typed array does, except that a string must spell a number, and is rounded only once. */
export function encodeElement(value: number): number {
  return typeof value === "string" ? parse(value) : nearestBits(+value);
}

/** A NaN is stored as the default NaN, from a Float32Array as from anywhere else. */
const STORING: Environment = /* @__PURE__ */ Object.assign(/* @__PURE__ */ createEnvironment(ALL_FLAGS), {
  defaultNaN: true,
});

/** The values as something with a length. An empty array is iterated too, which fails if its buffer is gone. */
export function listOf(values: Numbers): ArrayLike<number> {
  const isArray = Array.isArray(values) || ArrayBuffer.isView(values) || classOf(values) === "BFloat16Array";
  return isArray && (values as ArrayLike<number>).length > 0 ? (values as ArrayLike<number>) : Array.from(values);
}

/** Fills a region from a list of its length, which may overlap it. If a value is refused, nothing is written. */
export function store(values: ArrayLike<number>, region: Region): void {
  const { buffer, byteOffset, byteLength } = region;
  const out = { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: 2 };
  const kind = classOf(values);
  if (kind === "Float32Array") run(NARROW, out, [values as Float32Array], STORING);
  else if (kind === "Float64Array") run(NARROW_DOUBLES, out, [values as Float64Array], DEFAULTS);
  else if (kind === "BFloat16Array") bytesOf(out).set(bytesOf(values as unknown as Region));
  else {
    const bits = new Uint16Array(byteLength / 2);
    for (let i = 0; i < bits.length; i++) bits[i] = encodeElement(values[i]);
    bytesOf(out).set(bytesOf(bits));
  }
}

/** A copy of the elements in a native array. */
export function toFloats(bytes: Uint8Array): Float32Array {
  const bits = readBits(bytes);
  const floats = new Float32Array(bits.length);
  for (let i = 0; i < bits.length; i++) floats[i] = decodeElement(bits[i]);
  return floats;
}

export function toInteger(value: number | undefined): number {
  return Math.trunc(value as number) || 0;
}

/** An index that counts from the end if it is negative, kept from 0 to `length`. */
export function clampIndex(index: number | undefined, length: number): number {
  const whole = toInteger(index);
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

export function checkCallback(callback: unknown): void {
  if (typeof callback !== "function") throw new TypeError(`${String(callback)} is not a function`);
}
