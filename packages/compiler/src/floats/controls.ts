// The controls that an operation obeys, which are not always FPCR's.
import type { Controls, Operation, Type } from "@bfsim/behaviour";
import { type BuiltInOperation, isBuiltIn } from "@bfsim/behaviour/internal";
import { type Environment, fromFpmr } from "@bfsim/bfloat16/softfloat";
import { type Comparison, E4M3, E5M2, type GeneralControls, type Rounding, type ShortFormat } from "@bfsim/simd";

export interface EffectiveControls extends GeneralControls {
  readonly alternateHandling: boolean;
  readonly flushBinary16: boolean;
  readonly raisesFlags: boolean;
}

const QUIET_UNDER_AH = ["narrow", "recipEstimate", "rsqrtEstimate", "recipStep", "rsqrtStep"];

export function effectiveControls(operation: Operation, { environment, inZa }: Controls): EffectiveControls {
  const { name, operands, result } = operation;
  const { flushBinary16: isFz16 = false }: Environment = environment;
  const own = { ...environment, flushBinary16: isFz16, rounding: environment.rounding as Rounding, raisesFlags: !inZa };
  const flushing = { flushToZero: true, flushInputs: true };
  if (result === "fp8" || operands.includes("fp8")) {
    const plain = { flushToZero: false, flushInputs: false, flushBinary16: false, defaultNaN: true };
    return { ...own, ...plain, rounding: "nearest-even", raisesFlags: !inZa && name !== "dotadd-fp8" };
  }
  const isOfBFloat16 = operands.includes("bf16");
  if (name === "dotadd" && isOfBFloat16) {
    const unfused = environment.fusedDot ? {} : { rounding: "odd" as const, ...flushing };
    return { ...own, ...unfused, defaultNaN: true, raisesFlags: false };
  }
  const flushBinary16 = isFz16 && name !== "convert" && name !== "narrow";
  if (own.alternateHandling && (QUIET_UNDER_AH.includes(name) || (name === "muladd-wide" && isOfBFloat16 && !inZa))) {
    return { ...own, ...flushing, flushBinary16, rounding: "nearest-even", raisesFlags: false };
  }
  return { ...own, flushBinary16 };
}

/** By the value of one of FPMR's format fields. The others are reserved. */
const FP8_FORMATS: readonly (ShortFormat | undefined)[] = [E5M2, E4M3];

/** The format of an FP8 operand by its place, or without one, of the result. */
export function fp8FormatOf(operation: Operation, at: number | undefined, { fpmr }: Controls): ShortFormat | undefined {
  const { firstFormat, secondFormat, resultFormat } = fromFpmr(fpmr);
  if (at === undefined) return FP8_FORMATS[resultFormat];
  return FP8_FORMATS[
    operation.name === "from-fp8-2" || 2 * at > operation.operands.length ? secondFormat : firstFormat
  ];
}

/** The power of two that FPMR has an operation on FP8 multiply by. For binary16, only its low bits count. */
export function fp8Power({ name, operands, result }: Operation, { fpmr }: Controls): number {
  const { downscale, secondDownscale, narrowingScale } = fromFpmr(fpmr);
  if (name === "to-fp8") return operands[0] === "f16" ? (narrowingScale << 27) >> 27 : narrowingScale;
  return -(
    (name === "from-fp8-2" ? secondDownscale : downscale) & (result === "f16" ? 15 : result === "bf16" ? 63 : 127)
  );
}

const QUAD_TYPES: readonly Type[] = ["fp8", "bf16", "f16", "f32", "bool"];

/** Whether the two SIMD tiers know an operation's types, formats and rounding. */
export function fitsQuads(operation: Operation, controls: Controls): operation is BuiltInOperation {
  const { name, operands, result } = operation;
  if (!isBuiltIn(operation) || (operation.settings.rounding && name !== "roundInt")) return false;
  if (name === "scale") return result !== "f64" && operands[1] === (result === "f32" ? "i32" : "i16");
  if (result === "fp8" && !fp8FormatOf(operation, undefined, controls)) return false;
  if (operands.some((type, at) => type === "fp8" && !fp8FormatOf(operation, at, controls))) return false;
  return [...operands, result].every((type) => QUAD_TYPES.includes(type));
}

export function roundingOf({ environment }: Controls, { settings }: BuiltInOperation): string {
  return (settings.rounding as string | undefined) ?? environment.rounding;
}

export function isComparison(name: string): name is Comparison {
  return ["equal", "greater", "greaterOrEqual", "unordered"].includes(name);
}
