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

/** NZCV of a + b + carry. */
function flagsOfSum(type: Type, a: bigint, b: bigint, carry: bigint): bigint {
  const width = bitsOf(type);
  const whole = BigInt.asUintN(width, a) + BigInt.asUintN(width, b) + carry;
  const result = BigInt.asIntN(width, whole);
  const n = result < 0n ? 0x8000_0000 : 0;
  const z = result === 0n ? 0x4000_0000 : 0;
  const c = whole === BigInt.asUintN(width, whole) ? 0 : 0x2000_0000;
  const v = result === BigInt.asIntN(width, a) + BigInt.asIntN(width, b) + carry ? 0 : 0x1000_0000;
  return BigInt(n + z + c + v);
}

/** The flags of a + b, as ADDS and CMN set them. With b = 0, they are those of a logical instruction. */
export function flagsOfAdd(first: Operand, second: Operand): Expression {
  const operands = alike("flagsOfAdd", first, second);
  const [{ type }] = operands;
  expectInteger("flagsOfAdd", operands[0]);
  return builtIn("flagsOfAdd", "u32", operands, () => (a: bigint, b: bigint) => flagsOfSum(type, a, b, 0n));
}

/** The flags of a − b, as SUBS and CMP set them. */
export function flagsOfSub(first: Operand, second: Operand): Expression {
  const operands = alike("flagsOfSub", first, second);
  const [{ type }] = operands;
  expectInteger("flagsOfSub", operands[0]);
  return builtIn("flagsOfSub", "u32", operands, () => (a: bigint, b: bigint) => flagsOfSum(type, a, ~b, 1n));
}

/** A value of NZCV from scalar truth values. A flag that is left out is clear. */
export function flags(truths: Partial<Record<"n" | "z" | "c" | "v", Expression>>): Expression {
  const bits = [truths.v, truths.c, truths.z, truths.n].flatMap((truth, at) =>
    truth ? [shiftLeft(convert("u32", truth), 28 + at)] : [],
  );
  return bits.length > 0 ? or(...(bits as [Expression])) : constant("u32", 0);
}

/** Writes NZCV, with N in bit 31. */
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
