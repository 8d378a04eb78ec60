// What each operation is on the general tier, which takes any operands. FP8 operands come as binary32.
import type { Controls, Operation, Type } from "@bfsim/behaviour";
import type { BuiltInOperation } from "@bfsim/behaviour/internal";
import { type Environment, fromFpmr } from "@bfsim/bfloat16/softfloat";
import {
  E4M3,
  type Flagged,
  fromBinary16,
  General,
  type GeneralResult,
  narrow,
  narrowToOdd,
  sumAsBinary16,
  sumOfProducts,
  toBinary16,
} from "@bfsim/simd";
import { f32x4, i32x4, type Node, shift32, splat, splatSingle, v128 } from "@bfsim/wasm";
import { effectiveControls, fitsQuads, fp8FormatOf, fp8Power, isComparison, roundingOf } from "./controls.js";
import { integral } from "./exact.js";

export type GeneralForm = (operands: readonly Node[]) => GeneralResult;

const FRACTION_BITS: Partial<Record<Type, number>> = { bf16: 7, f16: 10 };

export function generalForm(operation: Operation, controls: Controls): GeneralForm | undefined {
  if (!fitsQuads(operation, controls)) return undefined;
  const { name, operands: types, result, settings } = operation;
  const { alternativeBinary16 }: Environment = controls.environment;
  if (settings.obeysAhp && alternativeBinary16 && [result, ...types].includes("f16")) return undefined;
  const form = onBinary32(operation, controls);
  if (!form) return undefined;
  const flushes = effectiveControls(operation, controls).flushBinary16 && name !== "negate" && name !== "abs";
  const encoded = <Result extends Flagged>(flagged: Result): Result =>
    result === "f16" && name !== "dotadd-fp8" ? { ...flagged, bits: toBinary16(flagged.bits) } : flagged;
  return (operands) => {
    const made = form(operands.map((bits, at) => (types[at] === "f16" ? fromBinary16(bits, flushes) : bits)));
    return { ...encoded(made), shortcut: made.shortcut && encoded(made.shortcut) };
  };
}

function onBinary32(operation: BuiltInOperation, controls: Controls): GeneralForm | undefined {
  const { name, operands: types, result, settings } = operation;
  const effective = effectiveControls(operation, controls);
  const flushResults = result === "f16" ? effective.flushBinary16 : effective.flushToZero;
  const general = new General({ ...effective, flushResults }, FRACTION_BITS[result] ?? 23);
  if (isComparison(name)) return ([a, b]) => general.compare(name, a, b);
  const power = fp8Power(operation, controls);
  const fromFp8: GeneralForm = ([a]) => general.mul(a, splatSingle(2 ** power));
  const forms: Record<string, GeneralForm | undefined> = {
    add: ([a, b]) => general.add(a, b),
    sub: ([a, b]) => general.add(a, b, true),
    mul: ([a, b]) => general.mul(a, b),
    div: ([a, b]) => general.div(a, b),
    sqrt: ([a]) => general.sqrt(a),
    muladd: ([addend, a, b]) => general.mulAdd(addend, a, b),
    "muladd-wide": ([addend, a, b]) => general.mulAdd(addend, a, b),
    dotadd([addend, ...factors]) {
      if (types[1] === "bf16") return general.dotAdd(controls.environment.fusedDot, addend, ...factors);
      const products = general.dot(...factors);
      const sum = general.add(addend, products.bits);
      return { bits: sum.bits, flags: v128.or(sum.flags, products.flags) };
    },
    "dotadd-fp8": ([addend, ...factors]) => fp8DotAdd(operation, controls, addend, factors),
    recipStep: ([a, b]) => general.step(2, 1, a, b),
    rsqrtStep: ([a, b]) => general.step(1.5, 0.5, a, b),
    min: ([a, b]) => general.extreme("min", a, b, false),
    max: ([a, b]) => general.extreme("max", a, b, false),
    minnum: ([a, b]) => general.extreme("min", a, b, true),
    maxnum: ([a, b]) => general.extreme("max", a, b, true),
    negate: ([a]) => general.negate(a),
    abs: ([a]) => general.abs(a),
    narrow: ([a]) => general.narrow(a),
    convert: ([a]) => general.narrow(a),
    roundInt([a]) {
      const whole = (value: Node): Node => integral(f32x4, value, roundingOf(controls, operation));
      return general.roundToIntegral(a, whole, settings.raisesInexact === true);
    },
    scale([a, exponent]) {
      if (result !== "f32") return general.scale(a, exponent);
      return general.scale(a, shift32.left(i32x4.max(i32x4.min(exponent, splat(0x7fff)), splat(-0x8000)), 16));
    },
    "from-fp8-1": fromFp8,
    "from-fp8-2": fromFp8,
    "to-fp8"([a]) {
      const isE4M3 = fp8FormatOf(operation, undefined, controls) === E4M3;
      return general.toFp8(a, isE4M3, power, fromFpmr(controls.fpmr).saturateConversions);
    },
  };
  return forms[name];
}

/** The products of the first half of the factors with the second. */
export function productsOf(factors: readonly Node[]): Node[] {
  const ways = factors.length / 2;
  return factors.slice(0, ways).map((factor, way) => f32x4.mul(factor, factors[ways + way]));
}

/** With an E4M3 factor, products are multiples of 2⁻²⁵ below 2²⁵, so binary64 holds the sum of eight. */
export function productsFitBinary64(operation: Operation, controls: Controls): boolean {
  const last = operation.operands.length - 1;
  return last === 2 || (last <= 16 && [1, last].some((at) => fp8FormatOf(operation, at, controls) === E4M3));
}

/** The result is a pattern. */
function fp8DotAdd(operation: Operation, controls: Controls, addend: Node, factors: readonly Node[]): Flagged {
  const isBinary16 = operation.result === "f16";
  const downscale = -fp8Power(operation, controls);
  const exact = sumOfProducts(addend, productsOf(factors), downscale, productsFitBinary64(operation, controls));
  const sum = isBinary16 ? narrowToOdd(exact) : narrow(exact);
  const bits = isBinary16 ? sumAsBinary16(sum, fromFpmr(controls.fpmr).saturateProducts) : sum;
  const nan = (isBinary16 ? 0x7e00_0000 : 0x7fc0_0000) | (controls.environment.alternateHandling ? 1 << 31 : 0);
  return { bits: v128.select(splat(nan), bits, f32x4.unequal(sum, sum)), flags: splat(0) };
}
