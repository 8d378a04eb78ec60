import * as softfloat from "@bfsim/bfloat16/softfloat";
import type { Controls, Expression, Operation } from "../nodes.js";
import { bitsOf, bytesOf, isFloat, isInteger, isSigned, type Type, type Value } from "../types.js";
import { reinterpret } from "./bits.js";
import { constant } from "./constants.js";
import { builtIn } from "./operations.js";
import { formatOf } from "./softfloat.js";

/** The options of `convert`. */
export interface ConversionOptions {
  /** By default, as FPCR says. */
  readonly rounding?: softfloat.RoundingMode;
  /** Between floating point and fixed point, the integer's bits below the point. */
  readonly fractionBits?: number;
  /** Whether FPCR.AHP counts for binary16, as it does outside SVE and SME. */
  readonly obeysAhp?: boolean;
  /** From FP8: whether FPMR's fields for the first or for the second source count. By default, the first. */
  readonly source?: 1 | 2;
}

const unchanged = (): typeof BigInt => BigInt;

/**
 * The same number in another type. An integer is extended by its own sign, or cut short, and a truth value gives 0 or
 * 1. A floating-point value is rounded, and saturates if the new type is an integer.
 */
export function convert(type: Type, value: Expression, options: ConversionOptions = {}): Expression {
  const from = value.type;
  if (from === type) return value;
  if (type === "bool" || (from === "bool" && !isInteger(type))) throw new Error(`cannot convert ${from} to ${type}`);
  if (!isFloat(type) && !isFloat(from)) {
    if (value.kind === "constant") return constant(type, value.value);
    if (from !== "bool" && bytesOf(type) === bytesOf(from)) return reinterpret(type, value);
    return builtIn("resize", type, [value], unchanged);
  }
  const { rounding, fractionBits = 0, obeysAhp = false, source = 1 } = options;
  const settings = { rounding, fractionBits, obeysAhp, source };
  const [name, compute] = conversion(type, from, settings);
  return builtIn(name, type, [value], (controls) => overriding(controls, settings, compute), settings);
}

type Compute = (controls: Controls) => ReturnType<Operation["compute"]>;

function conversion(to: Type, from: Type, { fractionBits = 0, source = 1 }: ConversionOptions): [string, Compute] {
  if (from === "fp8") {
    return [
      `from-fp8-${source}`,
      ({ environment, fpmr }) => {
        const [format, mode] = [formatOf(to), softfloat.fromFpmr(fpmr)];
        return (byte) => softfloat.fromFp8(format, byte, source, mode, environment);
      },
    ];
  }
  if (isInteger(from)) {
    const format = formatOf(to);
    return ["from-integer", (controls) => (n) => softfloat.fromFixed(format, n, fractionBits, controls.environment)];
  }
  const format = formatOf(from);
  if (to === "fp8") {
    return [
      "to-fp8",
      ({ environment, fpmr }) => {
        const mode = softfloat.fromFpmr(fpmr);
        return (bits) => softfloat.toFp8(format, bits, mode, environment);
      },
    ];
  }
  if (isInteger(to)) {
    return [
      "to-integer",
      ({ environment }) => {
        const fixed = { bits: bitsOf(to), signed: isSigned(to), fractionBits, rounding: environment.rounding };
        return (bits) => softfloat.toFixed(format, bits, fixed, environment);
      },
    ];
  }
  const target = formatOf(to);
  const name = to === "bf16" ? "narrow" : "convert";
  return [name, (controls) => (bits) => softfloat.convert(target, format, bits, controls.environment)];
}

/** Runs a conversion under its own rounding and AHP. Its flags still reach the instruction's environment. */
function overriding(controls: Controls, options: ConversionOptions, compute: Compute): (value: Value) => Value {
  const shared: softfloat.Environment = controls.environment;
  const { rounding = controls.environment.rounding } = options;
  const alternativeBinary16 = Boolean(options.obeysAhp && shared.alternativeBinary16);
  if (rounding === shared.rounding && alternativeBinary16 === shared.alternativeBinary16) return compute(controls);
  const environment = { ...controls.environment, rounding, alternativeBinary16 };
  const run = compute({ ...controls, environment });
  return (value) => {
    environment.flags = 0;
    const result = run(value);
    controls.environment.flags |= environment.flags;
    return result;
  };
}
