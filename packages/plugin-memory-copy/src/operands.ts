// An instruction's three registers are one operand, since a word in which two are the same is no instruction.

import { fromFields, generalRegister, type OperandKind } from "@bfsim/registry";

/** What is written around a register. */
type Punctuation = readonly [before: string, after: string];

const ADDRESS: Punctuation = ["[", "]!"];
const COUNT: Punctuation = ["", "!"];
const BYTE: Punctuation = ["", ""];

/** The numbers in the operand's value, in the order that they are written. */
export function numbersOf(bits: number): number[] {
  return [bits >> 10, (bits >> 5) & 31, bits & 31];
}

function threeRegisters(fields: readonly string[], layout: readonly Punctuation[]): OperandKind {
  return fromFields(fields, () => {
    const register = generalRegister("x")(5);
    const print = (bits: number): string =>
      numbersOf(bits)
        .map((number, at) => layout[at].join(register.print(number)))
        .join(", ");
    const breach = (numbers: readonly number[]): string | undefined => {
      if (numbers.some((number, at) => number === 31 && layout[at] === ADDRESS)) return "an address cannot be in xzr";
      return new Set(numbers).size < 3 ? "the three registers must differ" : undefined;
    };
    return {
      allowed: `three different X registers, as in ${print((1 << 5) | 2)}`,
      decode: (bits) => (breach(numbersOf(bits)) ? undefined : bits),
      print,
      parse(scanner) {
        const accept = (marks: string): boolean => [...marks].every((mark) => scanner.accept(mark));
        let bits = 0;
        for (const [at, [before, after]] of layout.entries()) {
          const number = accept(at === 0 ? before : `,${before}`) ? register.parse(scanner) : undefined;
          if (number === undefined || !accept(after)) return undefined;
          bits = (bits << 5) | number;
        }
        const problem = breach(numbersOf(bits));
        return problem ? scanner.fail(problem) : bits;
      },
      registers: (bits) => numbersOf(bits).flatMap((number) => register.registers?.(number) ?? []),
    };
  });
}

/** `[Xd]!, [Xs]!, Xn!` */
export const registersOfCopy: OperandKind = threeRegisters(["Rd", "Rs", "Rn"], [ADDRESS, ADDRESS, COUNT]);

/** `[Xd]!, Xn!, Xs` */
export const registersOfSet: OperandKind = threeRegisters(["Rd", "Rn", "Rs"], [ADDRESS, COUNT, BYTE]);
