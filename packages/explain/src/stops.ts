import { type Derivation, didYouMean, InputError } from "@bfsim/state";
import type { Calculation, ComputedLane, Executed, RuleName } from "./explanation.js";
import type { FlagName } from "./flags.js";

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
 * Whether every value is zero or of a size from 2⁻⁴⁰ to 2⁴⁰. No sum of two products of such values can meet a
 * condition, which spares nearly every lane the exact arithmetic.
 */
export function isOrdinary(node: Derivation): boolean {
  if (node.format !== "bf16" && node.format !== "f32") return false;
  const magnitude = (node.format === "bf16" ? node.bits << 16 : node.bits) & 0x7fff_ffff;
  if (magnitude !== 0 && Math.abs((magnitude >> 23) - 127) >= 40) return false;
  return !("operation" in node) || ((node.flags & ~0x10) === 0 && node.operands.every(isOrdinary));
}

export function meets({ result, rules, flags }: Calculation, condition: StopCondition): boolean {
  const used = (rule: RuleName): boolean => rules.some(({ name }) => name === rule);
  // A change of sign only hands on what it was given, so the operation that uses the value is the one to name.
  if (used("sign")) return false;
  if (condition === "nan") return result.text.endsWith("nan");
  if (condition === "infinity") return result.text.endsWith("inf");
  if (condition === "overflow") return used("overflow") || flags.includes("OFC");
  return used("flush-input") || used("flush-result");
}

/** What the flags alone tell. An overflow rounds to infinity or not by the mode, so it counts only as an overflow. */
export function flagsMeet(flags: readonly FlagName[], condition: StopCondition, flushing: boolean): boolean {
  if (condition === "flush") return flushing && (flags.includes("UFC") || flags.includes("IDC"));
  return flags.includes(({ nan: "IOC", infinity: "DZC", overflow: "OFC" } as const)[condition]);
}
