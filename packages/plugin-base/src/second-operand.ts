// The second operand of an addition or a logical operation.

import {
  convert,
  type Expression,
  type Operand,
  reinterpret,
  rotateRight,
  shiftLeft,
  shiftRight,
  signed,
  unsigned,
  x,
} from "@bfsim/behaviour";
import type { Width } from "./width.js";

function shiftRightWithSign(value: Expression, amount: Operand): Expression {
  return reinterpret(value.type, shiftRight(reinterpret(signed(value.type), value), amount));
}

/** In the order of their encodings, as are their names. */
export const SHIFTS: readonly ((value: Expression, amount: Operand) => Expression)[] = [
  shiftLeft,
  shiftRight,
  shiftRightWithSign,
  rotateRight,
];
export const SHIFT_NAMES: readonly string[] = ["lsl", "lsr", "asr", "ror"];

export function shifted({ type }: Width, Rm: number, shift: number, amount: number): Expression {
  return SHIFTS[shift](x(Rm, type), amount);
}

/** `option` is 0 to 3 for UXTB to UXTX, and 4 to 7 for SXTB to SXTX. */
export function extended({ type, bits }: Width, Rm: number, option: number, amount: number): Expression {
  const size = Math.min(1 << (option & 3), bits / 8);
  return shiftLeft(convert(type, x(Rm, option & 4 ? signed(size) : unsigned(size))), amount);
}
