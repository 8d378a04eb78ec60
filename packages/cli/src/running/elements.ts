import { format, parse } from "@bfsim/bfloat16";
import * as binary32 from "@bfsim/bfloat16/binary32";
import { didYouMean } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { ELEMENT_TYPES, type ElementType, isElementType } from "../files/tensor.js";
import { quoted } from "../terminal/phrases.js";

export function readElementType(name: string): ElementType {
  if (isElementType(name)) return name;
  const known = Object.keys(ELEMENT_TYPES);
  throw new Error(`unknown type ${quoted(name)}${didYouMean(name, known) || `; choose from ${known.join(", ")}`}`);
}

/** An element's bits. A float is rounded once, and `0x` gives its bits. */
export function parseElement(type: ElementType, text: string): bigint {
  const width = 8 * ELEMENT_TYPES[type].bytes;
  const isInteger = /^[iu]/.test(type);
  const match = (isInteger ? /^([+-]?)(0x[\da-f]+|\d+)$/i : /^()(0x[\da-f]+)$/i).exec(text);
  if (!match) {
    // With a sign, 0x1 could mean bits or a hexadecimal float.
    if (isInteger || /^[+-]0x[\da-f]+$/i.test(text)) throw new Error(`${quoted(text)} is no ${type}`);
    return type === "f64" ? parseBinary64(text) : BigInt((type === "bf16" ? parse : binary32.parse)(text));
  }
  const value = match[1] === "-" ? -BigInt(match[2]) : BigInt(match[2]);
  const signed = type.startsWith("i") && (match[1] === "-" || !/^0x/i.test(match[2]));
  if ((signed ? BigInt.asIntN : BigInt.asUintN)(width, value) !== value)
    throw new Error(`${text} does not fit in ${type}`);
  return BigInt.asUintN(width, value);
}

function parseBinary64(text: string): bigint {
  const value = /^[+-]?inf(inity)?$/i.test(text)
    ? Number(text.replace(/inf.*/i, "Infinity"))
    : Number(text || Number.NaN);
  if (Number.isNaN(value) && !/^nan$/i.test(text)) throw new Error(`${quoted(text)} is no f64`);
  return Number.isNaN(value) ? 0x7ff8n << 48n : new BigUint64Array(Float64Array.of(value).buffer)[0];
}

export function packElements(type: ElementType, values: readonly bigint[]): Uint8Array {
  const size = ELEMENT_TYPES[type].bytes;
  const byteAt = (at: number): number => Number((values[Math.floor(at / size)] >> BigInt(8 * (at % size))) & 0xffn);
  return Uint8Array.from({ length: size * values.length }, (_, at) => byteAt(at));
}

export function formatElement(type: ElementType, bytes: Uint8Array, index: number, asBits = false): string {
  const size = ELEMENT_TYPES[type].bytes;
  const bits = bytes
    .subarray(index * size, (index + 1) * size)
    .reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  if (asBits) return hex(bits, 2 * size);
  if (type === "bf16" || type === "f32") return (type === "bf16" ? format : binary32.format)(Number(bits));
  if (type !== "f64") return `${type.startsWith("i") ? BigInt.asIntN(8 * size, bits) : bits}`;
  const [value] = new Float64Array(BigUint64Array.of(bits).buffer);
  return Object.is(value, -0) ? "-0" : `${value}`;
}
