import type { OperandKind } from "../operand.js";
import type { Scanner } from "../scanner.js";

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
function numberOf(imm8: number): number {
  return (imm8 & 0x80 ? -1 : 1) * (1 + (imm8 & 15) / 16) * 2 ** ((((imm8 >> 4) & 7) ^ 4) - 3);
}

const eightBits: OperandKind = () => ({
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

function oneOf(constants: readonly number[], patterns: readonly number[]): OperandKind {
  const texts = constants.map((constant) => (Number.isInteger(constant) ? constant.toFixed(1) : `${constant}`));
  return () => ({
    allowed: texts.join(" or "),
    decode: (bits) => patterns[bits],
    print: (bits) => texts[bits],
    parse(scanner) {
      const value = readFloat(scanner);
      const bits = constants.findIndex((constant) => Object.is(constant, value));
      return bits < 0 ? undefined : bits;
    },
  });
}

/**
 * A floating-point constant. It is one of the `constants`, by the field's bits, and its value is its binary32 pattern.
 * Without those it is FMOV's, whose value is its eight bits, which may also be written as a hexadecimal integer.
 * `numberOf` gives the number that a value stands for.
 */
export function floatImmediate(constants?: readonly number[]): OperandKind & { numberOf(value: number): number } {
  if (!constants) return Object.assign(eightBits, { numberOf });
  const patterns = [...new Uint32Array(Float32Array.from(constants).buffer)];
  return Object.assign(oneOf(constants, patterns), { numberOf: (value: number) => constants[patterns.indexOf(value)] });
}
