import type { Calculation } from "../explanation.js";
import type { Controls } from "./controls.js";
import { BINARY32, describe, type Float, floatOf } from "./formats.js";
import { roundSum } from "./sum.js";
import { Working } from "./working.js";

/** One sum of products, rounded to binary32. */
export function roundedTerms(working: Working, name: string, terms: readonly (readonly Float[])[]): Calculation {
  const result = describe(roundSum(working, { terms }, BINARY32));
  const formula = terms.map((term) => term.map((factor) => describe(factor).text).join(" × ")).join(" + ");
  return working.finish(name, formula, terms.flat().map(describe), result);
}

/** addend + (a0 × b0 + a1 × b1) for binary16 factors: two roundings that follow FPCR. */
export function dotAddBinary16([addend, a0, a1, b0, b1]: readonly Float[], controls: Controls): Calculation[] {
  const products = roundedTerms(new Working(controls), "dotadd: fused products", [
    [a0, b0],
    [a1, b1],
  ]);
  return [
    products,
    roundedTerms(new Working(controls), "dotadd: accumulation", [[addend], [floatOf(products.result)]]),
  ];
}

/** The same for BFloat16 factors: four roundings to odd, or with FPCR.EBF two that follow FPCR. */
export function dotAddBFloat16([addend, a0, a1, b0, b1]: readonly Float[], given: Controls): Calculation[] {
  const flagless = { ...given, defaultNaN: "this is a dot product", silent: "A dot product" };
  const flushCause = "the dot product without FPCR.EBF always flushes";
  const controls: Controls = given.fusedDot
    ? flagless
    : { ...flagless, rounding: "odd", flushInputs: true, flushResults: true, flushCause };
  const calculations: Calculation[] = [];
  const stage = (name: string, ...terms: Float[][]): Float => {
    const working = new Working(controls);
    if (calculations.length === 0) {
      const how = given.fusedDot
        ? "FPCR.EBF is set: the two products are summed exactly and rounded once, then added to the addend."
        : "FPCR.EBF is clear: each product and each sum is rounded to odd, whatever FPCR.RMode says.";
      working.note("controls", how);
    }
    const calculation = roundedTerms(working, `dotadd: ${name}`, terms);
    calculations.push(calculation);
    return floatOf(calculation.result);
  };
  const products = given.fusedDot
    ? stage("fused products", [a0, b0], [a1, b1])
    : stage("sum of products", [stage("first product", [a0, b0])], [stage("second product", [a1, b1])]);
  stage("accumulation", [addend], [products]);
  return calculations;
}
