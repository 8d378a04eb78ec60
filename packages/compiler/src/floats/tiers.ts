// What each operation on BFloat16 and binary32 is on each of the two SIMD tiers.

import type { Controls, Operation, Type } from "@bfsim/behaviour";
import { isBuiltIn } from "@bfsim/behaviour/internal";
import { fromFpmr } from "@bfsim/bfloat16/softfloat";
import {
  General,
  type GeneralControls,
  type GeneralResult,
  type Guard,
  Ordinary,
  type Quad,
  type Rounded,
  type Rounding,
} from "@bfsim/simd";
import type { Node } from "@bfsim/wasm";

interface Effective extends GeneralControls {
  readonly raisesFlags: boolean;
}

/** The controls that an operation obeys, which are not always FPCR's. */
export function effectiveControls({ name }: Operation, { environment, inZa }: Controls): Effective {
  const own = { ...environment, rounding: environment.rounding as Rounding, raisesFlags: !inZa };
  if (name === "dotadd") {
    const unfused = environment.fusedDot ? {} : { rounding: "odd" as const, flushToZero: true };
    return { ...own, ...unfused, defaultNaN: true, raisesFlags: false };
  }
  if (environment.alternateHandling && (name === "narrow" || (name === "muladd-wide" && !inZa))) {
    return { ...own, rounding: "nearest-even", raisesFlags: false };
  }
  return own;
}

const TYPES: readonly Type[] = ["bf16", "f32"];

function isCovered(operation: Operation): boolean {
  const { name, operands, result } = operation;
  if (!isBuiltIn(operation) || operation.settings.rounding) return false;
  if (name === "scale") return operands.join() === "bf16,i16";
  if (name === "to-fp8") return operands[0] === "bf16";
  return [...operands, result].every((type) => TYPES.includes(type));
}

export type OrdinaryForm = (guard: Guard, operands: Quad[]) => Quad | Rounded;

export function ordinaryForm(operation: Operation, controls: Controls): OrdinaryForm | undefined {
  if (!isCovered(operation)) return undefined;
  const { alternateHandling } = controls.environment;
  const { rounding, flushToZero, flushInputs } = effectiveControls(operation, controls);
  const extreme =
    (which: "min" | "max", secondOfZeros: boolean) =>
    (ordinary: Ordinary, [a, b]: Quad[]): Quad =>
      ordinary.extreme(which, a, b, secondOfZeros);
  type Forms = Record<string, (ordinary: Ordinary, operands: Quad[]) => Quad>;
  const inBothFormats: Forms = {
    min: extreme("min", alternateHandling),
    max: extreme("max", alternateHandling),
    minnum: extreme("min", false),
    maxnum: extreme("max", false),
    negate: (ordinary, [a]) => ordinary.negate(a, alternateHandling),
  };
  const toBFloat16: Forms = {
    add: (ordinary, [a, b]) => ordinary.add(a, b),
    sub: (ordinary, [a, b]) => ordinary.sub(a, b),
    mul: (ordinary, [a, b]) => ordinary.mul(a, b),
    muladd: (ordinary, [addend, a, b]) => ordinary.mulAdd(addend, a, b),
    narrow: (ordinary, [a]) => ordinary.narrow(a),
  };
  const toBinary32: Forms = {
    add: (ordinary, [a, b]) => ordinary.addWide(a, b),
    sub: (ordinary, [a, b]) => ordinary.addWide(a, ordinary.negate(b, false)),
    "muladd-wide": (ordinary, [addend, a, b]) => ordinary.mulAddWide(addend, a, b),
    dotadd: (ordinary, [addend, a0, a1, b0, b1]) => ordinary.dotAdd(addend, a0, a1, b0, b1),
  };
  const form = inBothFormats[operation.name] ?? (operation.result === "f32" ? toBinary32 : toBFloat16)[operation.name];
  const subnormalsAreSpecial = flushToZero || flushInputs || alternateHandling;
  return form && ((guard, operands) => form(new Ordinary(guard, { rounding, subnormalsAreSpecial }), operands));
}

export type GeneralForm = (operands: readonly Node[]) => GeneralResult;

export function generalForm(operation: Operation, controls: Controls): GeneralForm | undefined {
  if (controls.environment.alternateHandling || !isCovered(operation)) return undefined;
  const general = new General(effectiveControls(operation, controls), operation.result === "f32" ? 23 : 7);
  const { resultFormat: format, narrowingScale: power, saturateConversions: saturate } = fromFpmr(controls.fpmr);
  const forms: Record<string, GeneralForm | undefined> = {
    add: ([a, b]) => general.add(a, b),
    sub: ([a, b]) => general.add(a, b, true),
    mul: ([a, b]) => general.mul(a, b),
    muladd: ([addend, a, b]) => general.mulAdd(addend, a, b),
    "muladd-wide": ([addend, a, b]) => general.mulAdd(addend, a, b),
    dotadd: ([addend, ...factors]) => general.dotAdd(controls.environment.fusedDot, addend, ...factors),
    min: ([a, b]) => general.extreme("min", a, b, false),
    max: ([a, b]) => general.extreme("max", a, b, false),
    minnum: ([a, b]) => general.extreme("min", a, b, true),
    maxnum: ([a, b]) => general.extreme("max", a, b, true),
    negate: ([a]) => general.negate(a),
    narrow: ([a]) => general.narrow(a),
    scale: ([a, exponent]) => general.scale(a, exponent),
    "to-fp8": format > 1 ? undefined : ([a]) => general.toFp8(a, format === 1, power, saturate),
  };
  return forms[operation.name];
}
