// Operations on the bits of integers that are made of simpler ones.
import type { Expression } from "../nodes.js";
import { bitsOf, signed, type Type, unsigned } from "../types.js";
import { mul, sub } from "./arithmetic.js";
import { countLeadingZeros, reinterpret, shiftRight } from "./bits.js";
import type { Operand } from "./constants.js";
import { convert } from "./conversions.js";
import { and, xor } from "./logic.js";

/** Each bit from `ifSet` where the mask has a one, and otherwise from `ifClear`. */
export function selectBits(mask: Operand, ifSet: Expression, ifClear: Expression): Expression {
  return xor(ifClear, and(xor(ifSet, ifClear), mask));
}

/** How many bits after the top one are the same as it. */
export function countLeadingSignBits(value: Expression): Expression {
  const signs = shiftRight(reinterpret(signed(value.type), value), bitsOf(value.type) - 1);
  return sub(countLeadingZeros(xor(value, reinterpret(value.type, signs))), 1);
}

/** The product without carries, as of polynomials over GF(2), in a type of the factors' size or wider. */
export function polynomialMul(type: Type, a: Expression, b: Expression): Expression {
  const [first, second] = [a, b].map((factor) => convert(type, reinterpret(unsigned(factor.type), factor)));
  const term = (bit: number): Expression => mul(first, and(second, 1n << BigInt(bit)));
  let sum = term(0);
  for (let bit = 1; bit < bitsOf(b.type); bit++) sum = xor(sum, term(bit));
  return sum;
}
