import type { OperandKind, Scanner } from "@bfsim/registry";

const DECIMAL = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\w.])/y;
const HEXADECIMAL_FLOAT = /(-?)0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)/y;
const HEXADECIMAL_INTEGER = /0x[\da-f]+/y;

function readFloat(scanner: Scanner): number | undefined {
  scanner.accept("#");
  const decimal = scanner.match(DECIMAL);
  if (decimal) return Number(decimal[0]);
  const hexadecimal = scanner.match(HEXADECIMAL_FLOAT);
  if (!hexadecimal) return undefined;
  const [, sign, whole, fraction, exponent] = hexadecimal;
  return Number.parseInt(sign + whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}

/** Eight bits hold a sign, an exponent from −3 to 4, and four bits of fraction. */
function exponentOf(imm8: number): number {
  return (((imm8 >> 4) & 7) ^ 4) - 3;
}

function numberOf(imm8: number): number {
  return (imm8 & 0x80 ? -1 : 1) * (1 + (imm8 & 15) / 16) * 2 ** exponentOf(imm8);
}

/** The constant of FMOV. Its value is its eight bits, which may also be written as a hexadecimal integer. */
export const floatImmediate: OperandKind = () => ({
  allowed: "±n/16 × 2^r, with n from 16 to 31 and r from -3 to 4",
  decode: (bits) => bits,
  print: (bits) => numberOf(bits).toFixed(8),
  parse(scanner) {
    const value = readFloat(scanner);
    const encoded = value === undefined ? Number(scanner.match(HEXADECIMAL_INTEGER)?.[0]) : undefined;
    for (let bits = 0; bits < 256; bits++) if (bits === encoded || numberOf(bits) === value) return bits;
    return undefined;
  },
});

/** The low and high words of a doubleword filled with the constant, in elements of 2, 4 or 8 bytes. */
export function expandImmediate(imm8: number, elementBytes: number): [low: number, high: number] {
  const exponentBits = elementBytes === 2 ? 5 : elementBytes === 4 ? 8 : 11;
  const exponent = exponentOf(imm8) + 2 ** (exponentBits - 1) - 1;
  const top = ((imm8 >> 7) << 31) | (exponent << (31 - exponentBits)) | ((imm8 & 15) << (27 - exponentBits));
  const word = elementBytes === 2 ? top | (top >>> 16) : top;
  return [elementBytes === 8 ? 0 : word, word];
}

/** One of two constants. Its value is the constant's binary32 pattern. */
export function eitherConstant(...constants: [number, number]): OperandKind {
  const print = (bits: number): string => constants[bits].toFixed(1);
  return () => ({
    allowed: `${print(0)} or ${print(1)}`,
    // Each constant is zero or a power of two.
    decode: (bits) => (constants[bits] === 0 ? 0 : (127 + Math.log2(constants[bits])) << 23),
    print,
    parse(scanner) {
      const value = readFloat(scanner);
      const bits = constants.findIndex((constant) => Object.is(constant, value));
      return bits < 0 ? undefined : bits;
    },
  });
}
