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
  decode: numberOf,
  print: (bits) => numberOf(bits).toFixed(8),
  parse(scanner) {
    const value = readFloat(scanner);
    const encoded = value === undefined ? Number(scanner.match(HEXADECIMAL_INTEGER)?.[0]) : undefined;
    for (let bits = 0; bits < 256; bits++) if (bits === encoded || numberOf(bits) === value) return bits;
    return undefined;
  },
});

/**
 * A floating-point constant, whose value is the number itself. It is one of the `constants`, by the field's bits.
 * Without those it is FMOV's, whose eight bits may also be written as a hexadecimal integer.
 */
export function floatImmediate(constants?: readonly number[]): OperandKind {
  if (!constants) return eightBits;
  const texts = constants.map((constant) => (Number.isInteger(constant) ? constant.toFixed(1) : `${constant}`));
  return () => ({
    allowed: texts.join(" or "),
    decode: (bits) => constants[bits],
    print: (bits) => texts[bits],
    parse(scanner) {
      const value = readFloat(scanner);
      const bits = constants.findIndex((constant) => Object.is(constant, value));
      return bits < 0 ? undefined : bits;
    },
  });
}
