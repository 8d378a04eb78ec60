import { Machine, registryOf } from "@bfsim/core";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Engine } from "../src/engine.js";

const registry = registryOf();
const forms = registry
  .describe()
  .map(({ instruction }) => instruction)
  .filter(({ mnemonic }) => /^bf(?!m$|i$|c$|xil$)/.test(mnemonic));

function randomSource(seed) {
  let state = seed | 1;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

const signed = (random, magnitude) => (random(2) << 15) | magnitude;
const HARD = [0x0001, 0x007f, 0x0080, 0x7f7f, 0x7f80, 0x7f81, 0x7fc0, 0x7fff, 0x0100, 0x7f00];
// Each side of every limit that the ordinary tier has, and of their squares and quotients.
const EDGES = [-126, -116, -103, -75, -63, -52, -51, -10, 59, 60, 63, 125, 126].map(
  (exponent) => (exponent + 127) << 7,
);

const POPULATIONS = {
  // As trained weights are: both signs, magnitudes from 1/16 to 4, and one zero in 32.
  ordinary: (random) => (random(32) ? signed(random, 0x3d80 + random(0x300)) : 0),
  // Few distinct values, so that sums cancel, tie and are exact.
  coarse: (random) => signed(random, [0, 0x3f80, 0x3f81, 0x3fc0, 0x3b80, 0x3380, 0x4000][random(7)]),
  spread: (random) => signed(random, 0x2600 + random(0x3780)),
  low: (random) => signed(random, random(3) ? 0x2600 + random(3) : [0, 0x0c00, 0x0c80, 0x0c81, 0x0c82][random(5)]),
  edges: (random) => signed(random, EDGES[random(EDGES.length)] + random(5) - 2),
  notFinite: (random) => signed(random, [0x7f80, 0x7f80, 0x7f80, 0x7f81, 0x7fc2, 0, 1][random(7)]),
  any: (random) => (random(2) ? random(0x10000) : signed(random, HARD[random(HARD.length)])),
};

// One hard lane sends a whole vector to the next path, so a guard that is too wide shows only when all lanes lie past it.
const BANDS = [1, 6, 14, 52, 60, 191, 253, 254].map(
  (exponent) => (random) => (random(8) ? signed(random, (exponent << 7) + random(128)) : 0),
);

const TRIALS = [
  ...Object.values(POPULATIONS).flatMap((population) =>
    ["as it is", "with IXC set", "with one hard lane a register"].map((variant) => [population, variant]),
  ),
  ...BANDS.map((band) => [band, "as it is"]),
];

function machineFor(form, length, fpcr, fpmr, simd) {
  const sm = form.requires.mode.nonStreaming === false;
  return new Machine({ simd, state: { vl: length, svl: length, sm, za: sm, fpcr, fpmr } });
}

function fill({ state }, random, population) {
  const lanes = (count) => new Uint8Array(Uint16Array.from({ length: count }, () => population(random)).buffer);
  const bytes = state.vl / 8;
  for (let n = 0; n < 32; n++) state.setBytes(`z${n}`, lanes(bytes / 2));
  if (state.za) state.setBytes("za0.b", lanes((bytes * bytes) / 2));
  for (let n = 0; n < 8; n++)
    state.setBytes(
      `p${n}`,
      Uint8Array.from({ length: bytes / 8 }, () => (n & 1 ? 255 : random(256))),
    );
  for (let n = 8; n < 12; n++) state.set(`x${n}`, random(2 ** 32));
}

function wordOf(form, random, overlapping) {
  // Keeping few of the free bits makes most register numbers 0, and so the same.
  const free = overlapping ? random(2 ** 32) & random(2 ** 32) & random(2 ** 32) & random(2 ** 32) : random(2 ** 32);
  return (form.value | (free & ~form.mask)) >>> 0;
}

afterEach(() => vi.restoreAllMocks());

test("there are 147 forms to try", () => expect(forms.length).toBe(147));

describe("compiled code gives the interpreter's bits and flags", () => {
  const fpcr = fc
    .tuple(fc.nat(3), fc.subarray([1 << 0, 1 << 2, 1 << 13, 1 << 24, 1 << 25]), fc.nat(3))
    .map(([mode, bits, alternate]) => bits.reduce((all, bit) => all | bit, (mode << 22) | (alternate === 3 ? 2 : 0)));
  const setting = fc.record({
    seed: fc.noBias(fc.integer()),
    fpcr: fc.oneof(fc.constant(0), fpcr, fpcr, fpcr),
    length: fc.constantFrom(128, 128, 256),
    overlapping: fc.boolean(),
  });

  test.each(forms.map((form, index) => [form.syntax, form, index]))("%s", (_, form, index) => {
    const property = fc.property(fc.noBias(setting), ({ seed, fpcr, length, overlapping }) => {
      const random = randomSource(seed);
      const word = wordOf(form, random, overlapping);
      const fpmr = random(2) * 0x49 + random(2) * 0x8000 + (random(2) ? random(256) : random(4)) * 2 ** 24;
      const [simd, scalar] = ["always", "never"].map((path) => machineFor(form, length, fpcr, fpmr, path));
      for (const [population, variant] of TRIALS) {
        fill(simd, random, population);
        simd.state.set("fpsr", variant === "with IXC set" ? 0x10 : 0);
        for (let n = 0; variant.includes("hard") && n < 32; n += 1 + random(3)) {
          simd.state.setBits(
            `z${n}.h`,
            simd.state.bits(`z${n}.h`).with(random(length / 16), HARD[random(HARD.length)]),
          );
        }
        const before = simd.state.snapshot();
        scalar.state.restore(before);
        simd.run([word]);
        scalar.run([word]);
        expect(simd.state.changesSince(before), registry.print(word)).toEqual(scalar.state.changesSince(before));
      }
    });
    fc.assert(property, { seed: index, numRuns: Number(process.env.BFSIM_PROPERTY_RUNS ?? 4), endOnFailure: true });
  });
});

test("on ordinary values, only the widenings from FP8 are left to the interpreter", () => {
  const run = vi.spyOn(Engine.prototype, "interpretOne");
  const random = randomSource(1);
  const interpreted = forms.filter((form) => {
    run.mockClear();
    const machine = machineFor(form, 256, 0, 0, "always");
    fill(machine, random, POPULATIONS.ordinary);
    machine.run([wordOf(form, random, false)]);
    return run.mock.calls.length > 0;
  });
  expect(interpreted).toEqual(forms.filter(({ mnemonic }) => /^bf[12]cvt/.test(mnemonic)));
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
