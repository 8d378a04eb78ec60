// The ways in which gathers, scatters and their prefetches give an address for each element.

import { add, convert, type Expression, even, shiftLeft, x, z } from "@bfsim/behaviour";
import { choice, immediate, type OperandKind, type Operands } from "@bfsim/registry";
import { optionalIndex } from "./addressing.js";
import { ELEMENT_LETTERS } from "./sizes.js";

export interface VectorAddress {
  /** The text within the brackets. */
  readonly syntax: string;
  readonly operands: Readonly<Record<string, OperandKind>>;
  /** Bits 9 to 5. */
  readonly base: string;
  addresses(operands: Operands): Expression;
}

/** An address, with the bits that choose it: 22 to 15 of a gather, and 22 to 13 of a scatter. */
export interface Addressing extends VectorAddress {
  readonly gather: string;
  readonly scatter: string;
}

/** The addresses that a register holds, one in each element. */
function basesIn(Zn: number, element: number): Expression {
  return element === 4 ? even(z(Zn, "u64")) : convert("u64", z(Zn, element === 2 ? "u32" : "u64"));
}

/** A scalar base and a vector of offsets: of 32 bits, and in doublewords also of 64. */
export function scalarPlusVector(element: number, shift: number): Addressing[] {
  const scaled = Number(shift > 0);
  const isPacked = element === 2;
  const fromBase = (Rn: number, offsets: Expression): Expression => add(x(Rn), shiftLeft(offsets, shift));
  const extended: Addressing = {
    syntax: `<Xn|SP>, <Zm>.${ELEMENT_LETTERS[element]}, <xs>${scaled ? ` #${shift}` : "(? #0)"}`,
    operands: { xs: choice(["uxtw", "sxtw"]) },
    base: "Rn:5",
    gather: `xs:1 ${scaled} Zm:5 0`,
    scatter: `${Number(isPacked)} ${scaled} Zm:5 1 xs:1 0`,
    addresses({ Rn, Zm, xs }) {
      const words = z(Zm, xs ? "i32" : "u32");
      return fromBase(Rn, convert("u64", isPacked ? words : even(words)));
    },
  };
  const whole: Addressing = {
    syntax: `<Xn|SP>, <Zm>.d${scaled ? `, lsl #${shift}` : "(?, lsl #0)"}`,
    operands: {},
    base: "Rn:5",
    gather: `1 ${scaled} Zm:5 1`,
    scatter: `0 ${scaled} Zm:5 101`,
    addresses: ({ Rn, Zm }) => fromBase(Rn, z(Zm, "u64")),
  };
  return isPacked ? [extended] : [extended, whole];
}

export function vectorPlusImmediate(element: number, memory: number): Addressing {
  return {
    syntax: `<Zn>.${ELEMENT_LETTERS[element]}(, #<imm>)`,
    operands: { imm: immediate({ scale: 1 << memory }) },
    base: "Zn:5",
    gather: "01 imm:5 1",
    scatter: `1 ${Number(element === 2)} imm:5 101`,
    addresses: ({ Zn, imm }) => add(basesIn(Zn, element), imm),
  };
}

export function vectorPlusScalar(element: number): VectorAddress {
  return {
    syntax: `<Zn>.${element === 2 ? "s" : "d"}(, <Xm>)`,
    operands: { Xm: optionalIndex },
    base: "Zn:5",
    addresses: ({ Zn, Rm }) => add(basesIn(Zn, element), x(Rm)),
  };
}
