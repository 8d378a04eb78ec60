import { Machine } from "@bfsim/core";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Compiler } from "../../compiler/src/compiler.js";
import { Engine } from "../src/engine.js";
import { compareForm, floatForms, isInterpretedOnOrdinaryValues, sampleOperand } from "./support/float-trials.js";
import { warmUp } from "./support/warm-up.js";
import { wordsOf } from "./words.js";

warmUp();

afterEach(() => vi.restoreAllMocks());

const forms = floatForms();
const byMnemonic = new Map();
for (const form of forms) byMnemonic.set(form.mnemonic, [...(byMnemonic.get(form.mnemonic) ?? []), form]);

test("the forms to try include BFloat16's and the integer dot products", () => {
  expect(forms.length).toBeGreaterThan(1500);
  expect([...byMnemonic.keys()]).toEqual(expect.arrayContaining(["bfmopa", "fcmp", "f1cvt", "scvtf", "smmla"]));
});

test("a trial's values reach the registers that its instruction reads, in their format", () => {
  const form = forms.find(({ syntax }) => syntax === "frecpe <Zd>.s, <Zn>.s");
  const magnitudes = [...new Float32Array(sampleOperand(form, "ordinary").buffer)].map(Math.abs);
  expect(magnitudes.filter((magnitude) => magnitude >= 1 / 16 && magnitude < 4).length).toBeGreaterThan(5);
});

describe("compiled code gives the interpreter's bits and flags", () => {
  // Each run compiles the form for other operands and controls, which costs far more than trying values on it.
  const runs = Number(process.env.BFSIM_PROPERTY_RUNS ?? 1);
  test.each([...byMnemonic])("%s", { timeout: 60_000 * runs }, (_, siblings) => {
    for (const form of siblings) {
      for (let run = 0; run < runs; run++) expect(compareForm(form, run)).toBeUndefined();
    }
  });
});

test("products, sums and conversions of ordinary values are not left to the interpreter", { timeout: 60_000 }, () => {
  const common = /^(b?f(add|mul|ml[as]|mlal[bt]?|dot|mopa|max|cvtn?|[12]cvt)|fcvtz[su]|[su]cvtf|sdot|smmla|smopa)$/;
  const sample = forms.filter(({ mnemonic }, at) => common.test(mnemonic) && at % 4 === 0);
  expect(sample.filter(isInterpretedOnOrdinaryValues).map(({ syntax }) => syntax)).toEqual([]);
});

test("by default a loop is compiled once it is hot", () => {
  const addSteps = vi.spyOn(Engine.prototype, "addSteps");
  const machine = new Machine({ state: { "z1.h": 1, x0: 250 } });
  machine.run("1: bfadd z0.h, z0.h, z1.h; subs x0, x0, #1; b.ne 1b");
  expect(machine.state.lanes("z0.h")).toEqual(Array(32).fill(250));
  const compiled = addSteps.mock.calls.reduce((sum, [steps]) => sum + steps, 0);
  expect(compiled).toBeGreaterThan(3 * 150);
  expect(compiled).toBeLessThan(3 * 250);
});

test.each([
  ["fmax z0.s, p0/m, z0.s, z1.s", 0, 0x7f80_0001, 0x7fc0_0001, 0x01n],
  ["fmin z0.s, p0/m, z0.s, z1.s", 0x100_0000, 0x807f_ffff, 0x8000_0000, 0x80n],
  ["fneg z0.s, p0/m, z1.s", 0x2, 0x7f80_0001, 0x7f80_0001, 0n],
])("a binary32 lane is hard by its low half too: %s", (text, fpcr, operand, result, fpsr) => {
  const { state } = runOnSimd(text, { fpcr, "p0.s": 1, "z0.s": 1, "z1.s": `0x${operand.toString(16)}` });
  expect([state.bits("z0.s")[0], state.get("fpsr")]).toEqual([result, fpsr]);
});

function runOnSimd(text, state) {
  const machine = new Machine({ simd: "always", state });
  machine.run(text);
  return machine;
}

test.each([
  // (1 + 2⁻⁵²)(1 − 2⁻⁵²) is just under 1, so the sum is just under a tie that would round up.
  ["just under a tie", 1 + 2 ** -52, 1 + 2 ** -52, (1 - 2 ** -52) * 2 ** -53, 1 + 2 ** -52],
  // (1 + 2⁻²⁶)(1 − 2⁻²⁶ + 2⁻⁵²) is 1 + 2⁻⁷⁸, so the sum is just over a tie that would round down.
  ["just over a tie", 1, 1 + 2 ** -26, (1 - 2 ** -26 + 2 ** -52) * 2 ** -53, 1 + 2 ** -52],
  ["on a tie, with short factors", 1, 1, 2 ** -53, 1],
  ["that leaves only the product's error", -1, 1 + 2 ** -52, 1 - 2 ** -52, -(2 ** -104)],
])("a compiled FMADD in binary64 rounds once, for a sum %s", (_, addend, a, b, sum) => {
  const bitsOf = (value) => new BigUint64Array(Float64Array.of(value).buffer)[0];
  const machine = new Machine({ simd: "always" });
  for (const [at, value] of [addend, a, b].entries()) machine.state.set(`x${at}`, bitsOf(value));
  machine.run("fmov d0, x0; fmov d1, x1; fmov d2, x2; fmadd d0, d1, d2, d0; fmov x0, d0");
  expect(machine.state.get("x0")).toBe(bitsOf(sum));
});

test("a sum in order of 128 binary16 lanes can be compiled", () => {
  const machine = new Machine({ vl: 2048, simd: "always", state: { "z1.f16": 1.5 } });
  machine.run("ptrue p0.h; fadda h0, p0, h0, z1.h");
  expect(machine.state.lanes("z0.f16")[0]).toBe(192);
});

test("slices too short for a region run a tile by its kernel, and end as the interpreter's do", () => {
  const runKernel = vi.spyOn(Compiler.prototype, "runKernel");
  const products = "bfmopa za0.s, p0/m, p1/m, z1.h, z2.h; bfmul z1.h, z1.h, z2.h; bfmopa za1.s, p0/m, p0/m, z2.h, z1.h";
  const source = `ptrue p0.h; ptrue p1.h, vl7; 1: ${products}; subs x0, x0, #1; b.ne 1b`;
  // One lane overflows on the way, which quick code gives up on.
  const state = { sm: true, za: true, x0: 120, "z1.h": 1.5, "z2.h": [1.25, 300, -0.75, 0.875] };
  const [compiled, interpreted] = ["when-hot", "never"].map((simd) => {
    const machine = new Machine({ simd, state });
    machine.load(wordsOf(source));
    while (machine.advance(2) === "paused");
    return machine.state.toJSON();
  });
  expect(compiled).toEqual(interpreted);
  expect(runKernel.mock.results.filter(({ value }) => value).length).toBeGreaterThan(60);
});
