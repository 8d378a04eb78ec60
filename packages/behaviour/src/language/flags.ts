import { conditionTable } from "@bfsim/state";
import type { Expression, Statement } from "../nodes.js";
import { bitsOf, type Type } from "../types.js";
import { expectInteger, shiftLeft } from "./bits.js";
import { alike, asExpression, constant, type Operand } from "./constants.js";
import { convert } from "./conversions.js";
import { or } from "./logic.js";
import { builtIn } from "./operations.js";
import { special } from "./registers.js";
import { set } from "./statements.js";

const NZCV = Array.from({ length: 16 }, (_, bits) => BigInt(bits) << 28n);

/** Gives the function for NZCV of a sum or a difference. */
function flagsOf(type: Type, isSubtraction: boolean): (a: bigint, b: bigint) => bigint {
  const size = 1n << BigInt(bitsOf(type));
  const half = size >> 1n;
  return (first, second) => {
    const a = first < 0n ? first + size : first;
    const b = second < 0n ? second + size : second;
    const exact = isSubtraction ? a - b : a + b;
    const result = exact < 0n ? exact + size : exact >= size ? exact - size : exact;
    const isNegative = result >= half;
    const carries = isSubtraction ? exact >= 0n : exact >= size;
    const overflows = (a >= half !== b >= half) === isSubtraction && isNegative !== a >= half;
    return NZCV[(isNegative ? 8 : 0) + (result === 0n ? 4 : 0) + (carries ? 2 : 0) + (overflows ? 1 : 0)];
  };
}

/** The value of NZCV that ADDS gives for a + b, for `setFlags`. With b = 0, it is that of a logical instruction. */
export function flagsOfAdd(first: Operand, second: Operand): Expression {
  const operands = alike("flagsOfAdd", first, second);
  const [{ type }] = operands;
  expectInteger("flagsOfAdd", operands[0]);
  return builtIn("flagsOfAdd", "u32", operands, () => flagsOf(type, false));
}

/** The value of NZCV that SUBS and CMP give for a − b, for `setFlags`. */
export function flagsOfSub(first: Operand, second: Operand): Expression {
  const operands = alike("flagsOfSub", first, second);
  const [{ type }] = operands;
  expectInteger("flagsOfSub", operands[0]);
  return builtIn("flagsOfSub", "u32", operands, () => flagsOf(type, true));
}

/** A value of NZCV for `setFlags`, made from scalar truth values. A flag that is left out is clear. */
export function flags(truths: Partial<Record<"n" | "z" | "c" | "v", Expression>>): Expression {
  const bits = [truths.v, truths.c, truths.z, truths.n].flatMap((truth, at) =>
    truth ? [shiftLeft(convert("u32", truth), 28 + at)] : [],
  );
  return bits.length > 0 ? or(...(bits as [Expression])) : constant("u32", 0);
}

/** Writes NZCV from a `u32` with N in bit 31, such as `flags` and `flagsOfAdd` give. */
export function setFlags(value: Operand): Statement {
  return set(special("nzcv"), asExpression("u32", value));
}

const tables: number[] = [];

/** Whether NZCV meets an A64 condition, given by its four bits: 0 is EQ, and 2 is CS. */
export function holds(condition: number): Expression {
  if (condition >= 14) return constant("bool", true);
  tables[condition] ??= conditionTable(condition);
  const test = (nzcv: bigint): boolean => ((tables[condition] >> (Number(nzcv) >>> 28)) & 1) === 1;
  return builtIn("holds", "bool", [special("nzcv")], () => test, { condition });
}
