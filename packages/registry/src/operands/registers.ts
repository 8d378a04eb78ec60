import { SP } from "@bfsim/state";
import { bitsFor, inSteps, type OperandKind } from "../operand.js";
import type { Scanner } from "../scanner.js";

const NUMBERED = /([a-z]+)(0|[1-9]\d*)/y;

export function readRegisterNumber(scanner: Scanner, prefix: string): number | undefined {
  const start = scanner.position;
  const match = scanner.match(NUMBERED);
  if (match?.[1] === prefix) return Number(match[2]);
  scanner.position = start;
  return undefined;
}

/** The register that holds the one with this prefix: `s3` is part of `z3`. */
export function fileOf(prefix: string): string {
  return /^[vbhsdq]$/.test(prefix) ? "z" : prefix === "w" ? "x" : prefix === "pn" ? "p" : prefix;
}

export interface RegisterOptions {
  /** The register for a field of zeros. By default 0. */
  readonly first?: number;
  /** By default 1. */
  readonly step?: number;
  /** The register for each bit pattern, where they follow no such rule. */
  readonly numbers?: readonly number[];
}

/** A numbered register such as `z3`, `pn8` or `za1`. Its value is its number. */
export function register(prefix: string, { first = 0, step = 1, numbers }: RegisterOptions = {}): OperandKind {
  return (width) => {
    const decode = (bits: number): number => numbers?.[bits] ?? first + step * bits;
    const print = (bits: number): string => `${prefix}${decode(bits)}`;
    return {
      allowed: numbers
        ? `one of ${numbers.map((_, bits) => print(bits)).join(", ")}`
        : `${print(0)} to ${print(2 ** width - 1)}${inSteps(step)}`,
      decode,
      print,
      parse(scanner) {
        const number = readRegisterNumber(scanner, prefix);
        if (number === undefined) return undefined;
        if (!numbers) return bitsFor(number, first, step, width);
        return numbers.includes(number) ? numbers.indexOf(number) : undefined;
      },
      registers: (number) => [`${fileOf(prefix)}${number}`],
    };
  };
}

const X_SYNONYMS = { fp: 29, lr: 30 };

/** An X or W register. Field value 31 is the zero register, with value 31, or the stack pointer, with value `SP`. */
export function generalRegister(prefix: "x" | "w", at31: "zr" | "sp" = "zr"): OperandKind {
  const special = at31 === "zr" ? `${prefix}zr` : prefix === "x" ? "sp" : "wsp";
  const names = Object.entries({ [special]: 31, ...(prefix === "x" ? X_SYNONYMS : {}) });
  return () => ({
    allowed: `${prefix}0 to ${prefix}30 or ${special}`,
    decode: (bits) => (bits === 31 && at31 === "sp" ? SP : bits),
    print: (bits) => (bits === 31 ? special : `${prefix}${bits}`),
    parse(scanner) {
      const number = readRegisterNumber(scanner, prefix);
      if (number === undefined) return names.find(([name]) => scanner.accept(name))?.[1];
      // LLVM takes x31 for xzr.
      return number < (at31 === "zr" ? 32 : 31) ? number : undefined;
    },
    // An optional register is the zero register when left out.
    omitted: 31,
    registers: (number) => (number < 31 ? [`x${number}`] : []),
  });
}
