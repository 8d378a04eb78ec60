import { type Format, parse } from "@bfsim/bfloat16/softfloat";
import type { Statement } from "../statement.js";

const DECIMAL = /^(?:0[fd])?((?=\.?\d)\d*(?:\.\d*)?(?:e[-+]?\d+)?|inf|infinity)$/;
const HEXADECIMAL = /^0x(?=\.?[\da-f])[\da-f]*(?:\.[\da-f]*)?(p[-+]?\d+)?$/;
const INTEGER_DIRECTIVES = { 16: ".hword", 32: ".word", 64: ".xword" };

/** The bits of a literal, rounded once, to nearest even. */
export function floatBits(literal: Statement, format: Format): bigint {
  const text = literal.text.toLowerCase().replace(/^[-+\u2212]\s*/, "");
  const signBit = BigInt(format.signBit);
  const sign = /^[-\u2212]/.test(literal.text) ? signBit : 0n;
  // LLVM sets every bit of the payload.
  if (text === "nan") return sign | (signBit - 1n);
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal && !hexadecimal[1]) {
    const directive = INTEGER_DIRECTIVES[format.width];
    literal.fail(`a hexadecimal float needs an exponent, as in 0x1.8p3; for a bit pattern, use ${directive}`);
  }
  const numeral =
    hexadecimal?.[0] ??
    DECIMAL.exec(text)?.[1] ??
    literal.fail(`expected a floating-point number, not ${literal.quoted}`);
  return sign | BigInt(parse(format, numeral));
}
