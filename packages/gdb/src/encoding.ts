// How the protocol spells things. A packet is held as a string with one character for each byte.

import { InputError } from "@bfsim/state";
import { hexBytes } from "@bfsim/state/internal";

export const hexDigits = (value: number | bigint): string => value.toString(16);
export const hexByte = (value: number): string => hexBytes([value]);
export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
export const hexText = (text: string): string => hexBytes(utf8(text));
export const charactersOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
export const bytesOf = (characters: string): Uint8Array => Uint8Array.from(characters, (each) => each.charCodeAt(0));

export function readHexBytes(digits: string): Uint8Array {
  if (digits.length % 2 !== 0 || /[^\da-f]/i.test(digits)) throw new InputError("expected pairs of hex digits");
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

export function readHexText(digits: string): string {
  return new TextDecoder().decode(readHexBytes(digits));
}

export function readAddress(digits: string | undefined): bigint {
  if (!/^[\da-f]{1,16}$/i.test(digits ?? "")) throw new InputError(`expected a number in hex, not "${digits ?? ""}"`);
  return BigInt(`0x${digits}`);
}

export function readNumber(digits: string | undefined): number {
  return Number(readAddress(digits));
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
