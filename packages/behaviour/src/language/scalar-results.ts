import type { Context } from "../context.js";
import type { Behaviour, Expression } from "../nodes.js";
import { bytesOf } from "../types.js";
import { lane } from "./rearranging.js";
import { scalar, v, z } from "./registers.js";
import { set } from "./statements.js";

const FPCR_NEP = 0x4;

/**
 * Puts the result of a scalar floating-point instruction in a V register. The other lanes become zero, or under
 * FPCR.NEP those of the register `mergesWith`. In streaming mode NEP acts only with FEAT_SME_FA64.
 */
export function setScalar(
  context: Context,
  register: number,
  value: Expression,
  mergesWith: number = register,
): Behaviour {
  const { type } = value;
  const merges = (context.fpcr & FPCR_NEP) !== 0 && (!context.streaming || context.features.has("sme-fa64"));
  if (!merges) return set(scalar(register, type), value);
  const result = lane(z(register, type), 0);
  if (mergesWith === register) return set(result, value, { clearFrom: 16 });
  return [set(v(register, type, 16 / bytesOf(type)), z(mergesWith, type)), set(result, value)];
}
