import { parse } from "@bfsim/bfloat16/softfloat";
import { InputError } from "./errors.js";
import { ELEMENT_BYTES, type LaneType } from "./lane-types.js";

export function shown(value: unknown): string {
  const text = typeof value === "bigint" || typeof value === "number" ? String(value) : `${JSON.stringify(value)}`;
  return text.length > 40 ? `${text.slice(0, 37)}...` : text;
}

/** An integer of `bits` bits from a number, a bigint, or decimal or `0x` text. Negative ones wrap. */
export function readInteger(place: string, value: unknown, bits: number): bigint {
  // The JSON form's own spelling, where it cannot be too large.
  if (typeof value === "string" && 4 * (value.length - 2) <= bits && /^0x[\da-f]+$/.test(value)) return BigInt(value);
  let integer: bigint;
  const text = typeof value === "string" ? /^([+-]?)(0x[\da-f]{1,64}|\d{1,64})$/i.exec(value.trim()) : null;
  if (text) integer = text[1] === "-" ? -BigInt(text[2]) : BigInt(text[2]);
  else if (typeof value === "bigint") integer = value;
  else if (Number.isSafeInteger(value)) integer = BigInt(value as number);
  else if (Number.isInteger(value)) {
    throw new InputError(
      `${place}: a JSON number past 2^53 is not exact; write it as a string, such as "0x20000000000001"`,
    );
  } else throw new InputError(`${place}: expected an integer, in decimal or with 0x, not ${shown(value)}`);
  if (BigInt.asUintN(bits, integer) !== integer && BigInt.asIntN(bits, integer) !== integer) {
    throw new InputError(`${place}: ${shown(value)} does not fit in ${bits} bits`);
  }
  return BigInt.asUintN(bits, integer);
}

export function readBoolean(place: string, value: unknown): boolean {
  const text = typeof value === "object" ? "" : String(value).trim().toLowerCase();
  if (text === "true" || text === "1") return true;
  if (text === "false" || text === "0") return false;
  throw new InputError(`${place}: expected true or false, not ${shown(value)}`);
}

/** A lane's bits. `0x…` is bits; anything else is a value of the lane's type. */
export function readLane(place: string, value: unknown, { size, holds }: LaneType): bigint {
  const width = 8 * ELEMENT_BYTES[size];
  if (holds === "wrapping" || (typeof value === "string" && /^\s*0x[\da-f]+\s*$/i.test(value))) {
    return readInteger(place, value, width);
  }
  if (typeof holds === "string") {
    const least = holds === "signed" ? -(1n << BigInt(width - 1)) : 0n;
    const most = least + (1n << BigInt(width)) - 1n;
    // Wide enough that nothing which is near to fitting wraps.
    const integer = BigInt.asIntN(256, readInteger(place, value, 256));
    if (integer >= least && integer <= most) return BigInt.asUintN(width, integer);
    throw new InputError(`${place}: expected an integer from ${least} to ${most}, or 0x bits, not ${shown(value)}`);
  }
  const refusal = (): InputError =>
    new InputError(`${place}: expected a number, inf, nan or 0x bits, not ${shown(value)}`);
  // With a sign, 0x1 could mean bits or a hexadecimal float.
  if ((typeof value !== "string" && typeof value !== "number") || /^\s*[+-]0x[\da-f]+\s*$/i.test(`${value}`))
    throw refusal();
  try {
    // A JSON number goes back to its decimal text, so that it is rounded once.
    return BigInt(parse(holds, Object.is(value, -0) ? "-0" : String(value).trim()));
  } catch {
    throw refusal();
  }
}

const DIGIT_VALUES = new Int8Array(128).fill(-1);
for (const digit of "0123456789abcdefABCDEF") DIGIT_VALUES[digit.charCodeAt(0)] = Number.parseInt(digit, 16);

export function readHexBytes(place: string, value: unknown): Uint8Array {
  const refuse = (why: string): never => {
    const lanes = /^((zt?|p|za\[)\d+\]?|ffr)$/i.test(place) ? `; to give lanes, name them, as in "${place}.h"` : "";
    throw new InputError(`${place}: expected bytes in memory order as hex digits, ${why}${lanes}`);
  };
  if (typeof value !== "string") return refuse(`not ${shown(value)}`);
  if (/^0x/i.test(value)) refuse("with no 0x");
  const bytes = new Uint8Array((value.length + 1) >> 1);
  for (let at = 0; at < value.length; at++) {
    const digit = DIGIT_VALUES[value.charCodeAt(at)] ?? -1;
    if (digit < 0) refuse(`but character ${at + 1} is "${value[at]}"`);
    bytes[at >> 1] = (bytes[at >> 1] << 4) | digit;
  }
  if (value.length % 2 !== 0) refuse(`two for each byte, but there are ${value.length}`);
  return bytes;
}
