import { type Derivation, didYouMean, InputError } from "@bfsim/state";
import { isInteger } from "./arithmetic/formats.js";
import type { Calculation, ComputedLane, Executed, RuleName } from "./explanation.js";
import { FLAG_BITS, type FlagName } from "./flags.js";

export const stopConditions = Object.freeze(["nan", "infinity", "overflow", "flush"] as const);
export type StopCondition = (typeof stopConditions)[number];

export interface Stop {
  readonly condition: StopCondition;
  readonly instruction: Executed;
  /** Where it arose. These two are absent for an instruction that reports no lanes, which is judged by its flags. */
  readonly operation?: string;
  readonly lane?: ComputedLane;
}

export function readConditions(names: readonly string[]): StopCondition[] {
  return names.map((name) => {
    const condition = stopConditions.find((known) => known === name);
    if (condition) return condition;
    const hint = didYouMean(name, stopConditions) || `; choose from ${stopConditions.join(", ")}`;
    throw new InputError(`cannot stop at "${name}"${hint}`);
  });
}

/**
 * Whether a lane is sure to meet no condition. This test spares nearly every lane the exact arithmetic.
 *
 * If each value is zero, or has a size from 2⁻⁴⁰ to 2⁴⁰, no sum of two products can overflow or be flushed. Binary16
 * has too little range for that argument. Its values must be normal and below the top binade, where an overflow may
 * stop. A binary16 zero is allowed only as an input, since a computed one may have come from a flush.
 */
export function isOrdinary(node: Derivation): boolean {
  const isComputed = "operation" in node;
  if (isComputed && ((node.flags & ~FLAG_BITS.IXC) !== 0 || !node.operands.every(isOrdinary))) return false;
  const { format, bits, highBits = 0 } = node;
  if (format === "f16") {
    const magnitude = bits & 0x7fff;
    return magnitude === 0 ? !isComputed : magnitude >= 0x0400 && magnitude < 0x7800;
  }
  if (format === "f64") {
    const top = highBits & 0x7fff_ffff;
    return (top | bits) === 0 || Math.abs((top >> 20) - 1023) < 40;
  }
  if (format !== "bf16" && format !== "f32") return false;
  const magnitude = (format === "bf16" ? bits << 16 : bits) & 0x7fff_ffff;
  return magnitude === 0 || Math.abs((magnitude >> 23) - 127) < 40;
}

export function meets({ result, rules, flags }: Calculation, condition: StopCondition): boolean {
  const used = (rule: RuleName): boolean => rules.some(({ name }) => name === rule);
  // A change of sign only hands on what it was given, so the operation that uses the value is the one to name.
  if (used("sign")) return false;
  if (condition === "nan") return isInteger(result.format) ? flags.includes("IOC") : result.text.endsWith("nan");
  if (condition === "infinity") return result.text.endsWith("inf");
  if (condition === "overflow") return used("overflow") || flags.includes("OFC");
  return used("flush-input") || used("flush-result");
}

/**
 * Judges by the flags alone. They do not say whether an overflow gave an infinity, so it counts only as an overflow.
 */
export function flagsMeet(flags: readonly FlagName[], condition: StopCondition, flushing: boolean): boolean {
  if (condition === "flush") return flushing && (flags.includes("UFC") || flags.includes("IDC"));
  return flags.includes(({ nan: "IOC", infinity: "DZC", overflow: "OFC" } as const)[condition]);
}
