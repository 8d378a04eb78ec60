// What each operation is on the ordinary tier, which tells a guard what its operands must be. FP8 operands come as binary32.
import type { Controls, Operation } from "@bfsim/behaviour";
import type { BuiltInOperation } from "@bfsim/behaviour/internal";
import {
  type Guard,
  narrow,
  narrowToOdd,
  Ordinary,
  OrdinaryShort,
  powerOfTwo,
  type Quad,
  quad,
  type Range,
  type Rounded,
  type RoundedShort,
  SIGN,
  sumOfProducts,
} from "@bfsim/simd";
import { f32x4, type Node, splat, splatSingle, v128 } from "@bfsim/wasm";
import { holds } from "./comparisons.js";
import { effectiveControls, fitsQuads, fp8FormatOf, fp8Power, isComparison, roundingOf } from "./controls.js";
import { estimate, isEstimate } from "./estimates.js";
import { integral } from "./exact.js";
import { productsFitBinary64, productsOf } from "./general-forms.js";

type Result = Quad | Rounded | RoundedShort;

/** `active` is set in the lanes whose results count. */
export type OrdinaryForm = (guard: Guard, operands: Quad[], active: Node) => Result;

interface Tier {
  readonly guard: Guard;
  readonly ordinary: Ordinary;
  /** It is made only for operations that have binary16 or FP8 in them. */
  readonly short: OrdinaryShort;
  readonly active: Node;
}

type Form = (tier: Tier, operands: Quad[]) => Result;
type Forms = Record<string, Form | undefined>;

const FINITE: Range = { least: 0, greatest: 0x7f7f };
const NORMAL: Range = { least: powerOfTwo(-126), greatest: 0x7f7f };
/** Any power of two from 2⁻⁶⁰ to 2⁶⁰ scales these exactly. */
const SCALABLE: Range = { least: powerOfTwo(-60), greatest: powerOfTwo(60) };
/** Products of such E5M2 values are multiples of 2⁻³² up to 2¹⁸, so binary64 holds the sum of eight. */
const MODEST: Range = { least: 0, greatest: powerOfTwo(9) };

export function ordinaryForm(operation: Operation, controls: Controls): OrdinaryForm | undefined {
  if (!fitsQuads(operation, controls)) return undefined;
  const { name, operands, result } = operation;
  const types = [result, ...operands];
  const forms = types.includes("fp8") ? withFp8 : types.includes("f16") ? withBinary16 : withBFloat16;
  const form = forms(operation, controls)[name];
  if (!form) return undefined;
  const { rounding, flushToZero, flushInputs, flushBinary16, alternateHandling } = effectiveControls(
    operation,
    controls,
  );
  return (guard, quads, active) => {
    const tier = {
      guard,
      active,
      ordinary: new Ordinary(guard, {
        rounding,
        subnormalsAreSpecial: flushToZero || flushInputs || alternateHandling,
      }),
      get short() {
        // Alternate handling has its own idea of which results are tiny.
        const judgesTiny = alternateHandling && result !== "f32" && effectiveControls(operation, controls).raisesFlags;
        return new OrdinaryShort(guard, { rounding, subnormalsAreSpecial: flushBinary16 || judgesTiny });
      },
    };
    return form(tier, quads);
  };
}

function extremes({ environment }: Controls, comparand: (tier: Tier, a: Quad) => Quad): Forms {
  const extreme =
    (which: "min" | "max", secondOfZeros: boolean): Form =>
    (tier, [a, b]) => {
      const { bits } = tier.ordinary.extreme(which, comparand(tier, a), comparand(tier, b), secondOfZeros);
      return quad(bits, [...a.origins, ...b.origins]);
    };
  return {
    min: extreme("min", environment.alternateHandling),
    max: extreme("max", environment.alternateHandling),
    minnum: extreme("min", false),
    maxnum: extreme("max", false),
  };
}

/** And binary32. */
function withBFloat16({ result }: BuiltInOperation, controls: Controls): Forms {
  const inBothFormats: Forms = {
    ...extremes(controls, (_, a) => a),
    negate: ({ ordinary }, [a]) => ordinary.negate(a, controls.environment.alternateHandling),
  };
  if (result === "f32") {
    return {
      ...inBothFormats,
      add: ({ ordinary }, [a, b]) => ordinary.addWide(a, b),
      sub: ({ ordinary }, [a, b]) => ordinary.addWide(a, ordinary.negate(b, false)),
      "muladd-wide": ({ ordinary }, [addend, a, b]) => ordinary.mulAddWide(addend, a, b),
      dotadd: ({ ordinary }, [addend, a0, a1, b0, b1]) => ordinary.dotAdd(addend, a0, a1, b0, b1),
    };
  }
  return {
    ...inBothFormats,
    add: ({ ordinary }, [a, b]) => ordinary.add(a, b),
    sub: ({ ordinary }, [a, b]) => ordinary.sub(a, b),
    mul: ({ ordinary }, [a, b]) => ordinary.mul(a, b),
    muladd: ({ ordinary }, [addend, a, b]) => ordinary.mulAdd(addend, a, b),
    narrow: ({ ordinary }, [a]) => ordinary.narrow(a),
  };
}

function withBinary16(operation: BuiltInOperation, controls: Controls): Forms {
  const { name, result, settings } = operation;
  const { alternateHandling, flushToZero, flushInputs } = effectiveControls(operation, controls);
  if (isComparison(name)) {
    return {
      [name]: ({ short }, [a, b]) => quad(holds(name, f32x4, short.comparand(a).bits, short.comparand(b).bits)),
    };
  }
  if (result === "f32") {
    return {
      convert: ({ short }, [a]) => quad(short.value(a).bits),
      "muladd-wide": ({ ordinary, short }, [addend, a, b]) =>
        ordinary.mulAddWide(addend, short.value(a), short.value(b)),
      dotadd({ ordinary, short }, [addend, ...factors]) {
        const [a0, a1, b0, b1] = factors.map((factor) => short.value(factor));
        return ordinary.dotAdd(addend, a0, a1, b0, b1);
      },
    };
  }
  const withSign =
    (change: (a: Node, sign: Node) => Node): Form =>
    ({ short }, [a]) =>
      quad(change((alternateHandling ? short.comparand(a) : a).bits, splat(SIGN)), a.origins);
  const mul: Form = ({ short }, [a, b]) => short.mul(a, b);
  const forms: Forms = {
    ...extremes(controls, ({ short }, a) => short.comparand(a)),
    negate: withSign(v128.xor),
    abs: withSign(v128.andNot),
    add: ({ short }, [a, b]) => short.add(a, b),
    sub: ({ short }, [a, b]) => short.add(a, b, true),
    mul,
    mulx: mul,
    muladd: ({ short }, [addend, a, b]) => short.mulAdd(addend, a, b),
    div: ({ short, active }, [a, b]) => short.div(a, b, active),
    sqrt: ({ short }, [a]) => short.sqrt(a),
    recipStep: ({ short }, [a, b]) => short.mulAdd(quad(splat(0x4000_0000), []), negated(a), b),
    convert({ guard, short }, [a]) {
      if (flushToZero || flushInputs) guard.require(a, NORMAL);
      return short.round(a.bits);
    },
    roundInt({ short }, [a]) {
      const { bits } = short.value(a);
      const whole = integral(f32x4, bits, roundingOf(controls, operation));
      const rounded = quad(short.round(whole).bits);
      return settings.raisesInexact ? { ...rounded, inexact: f32x4.unequal(whole, bits) } : rounded;
    },
  };
  // The estimate of zero, and the root's of a negative value, are not finite, and so are hard to round.
  if (isEstimate(name)) {
    forms[name] = ({ short, active }, [a]) => short.round(v128.and(estimate(name, f32x4, short.value(a).bits), active));
  }
  return forms;
}

function negated({ bits, origins }: Quad): Quad {
  return quad(v128.xor(bits, splat(SIGN)), origins);
}

function withFp8(operation: BuiltInOperation, controls: Controls): Forms {
  const { operands: types, result } = operation;
  const power = fp8Power(operation, controls);
  const scaled = ({ bits }: Quad): Node => (power === 0 ? bits : f32x4.mul(bits, splatSingle(2 ** power)));
  // An FP8 value is at least 2⁻¹⁶, so one that is scaled by 2⁻⁶³ is still normal, and exact in BFloat16.
  const fromFp8: Form = ({ guard, short }, [a]) => {
    if (result === "f16") return short.round(scaled(a));
    guard.require(a, FINITE);
    return quad(scaled(a));
  };
  const toFp8: Form = ({ guard, short }, [a]) => {
    const value = types[0] === "f16" ? short.value(a) : a;
    if (power !== 0) guard.require(value, SCALABLE);
    return short.round(scaled(value), fp8FormatOf(operation, undefined, controls));
  };
  return {
    "from-fp8-1": fromFp8,
    "from-fp8-2": fromFp8,
    "to-fp8": Math.abs(power) <= 60 ? toFp8 : undefined,
    "dotadd-fp8"({ guard, short }, [addend, ...factors]) {
      if (!productsFitBinary64(operation, controls)) for (const factor of factors) guard.require(factor, MODEST);
      const start = result === "f16" ? short.value(addend) : addend;
      const exact = sumOfProducts(start.bits, productsOf(factors.map(({ bits }) => bits)), -power, true);
      // Any NaN or infinity among the operands shows in the sum, which is otherwise zero or at least 2⁻⁴⁷ here.
      if (result === "f16") return short.round(narrowToOdd(exact));
      const sum = quad(narrow(exact));
      guard.require(sum, NORMAL);
      return sum;
    },
  };
}
