import { Machine, registryOf } from "@bfsim/core";
import { LaneWatcher, laneName } from "@bfsim/explain";
import { expect, test } from "vitest";
import { explainDerivation } from "../src/derivation.js";
import { flagBits } from "../src/flags.js";
import { corner, dataLines, FPCR_CONTROLS, randomWords } from "./inputs.js";

const FORMS = dataLines("encodings.tsv")
  .slice(1)
  .map((line) => line.split("\t"))
  .filter(([set]) => set !== "undocumented");
const ROUNDS = 5;

function randomize({ state }, random, streaming) {
  state.assign({ sm: streaming, za: streaming, fpcr: random() & FPCR_CONTROLS, fpsr: 0 });
  // Mostly the two FP8 formats and small scales, and now and then anything.
  const fpmr = (BigInt(random()) << 32n) | BigInt(random());
  state.set("fpmr", random() % 4 === 0 ? fpmr : fpmr & 0x07_8707_8049n);
  const halves = (count) => Uint16Array.from({ length: count }, () => corner(random, 7));
  for (let n = 0; n < 32; n++) state.setBytes(`z${n}`, new Uint8Array(halves(16).buffer));
  for (let n = 0; n < 32; n++) state.setBytes(`za[${n}]`, new Uint8Array(halves(16).buffer));
  for (let n = 0; n < 8; n++)
    state.setBytes(
      `p${n}`,
      Uint8Array.from({ length: 4 }, () => random() | random()),
    );
  for (let n = 8; n < 12; n++) state.set(`x${n}`, random());
}

const fast = new Machine({ vl: 256, svl: 256, simd: "always" });
const observed = new Machine({ vl: 256, svl: 256 });

test.each(FORMS)("%s %s is explained as it is executed", (_, __, mask, value, ___, features) => {
  const random = randomWords(Number.parseInt(value, 16) | 1);
  let compared = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const word = (random() & ~Number.parseInt(mask, 16)) | Number.parseInt(value, 16);
    randomize(fast, random, /^(sme|fp8 sme)/.test(features) || registryOf().print(word).includes("{"));
    observed.state.restore(fast.state.snapshot());
    fast.run([word]);

    const { fpcr, fpmr } = observed.state.cpu;
    const lanes = [];
    observed.observer = {
      lane: ({ result, derivation }) =>
        derivation && lanes.push(explainDerivation(result, derivation, {}, { fpcr, fpmr })),
    };
    const start = observed.state.snapshot();
    observed.run([word]);
    const context = `${registryOf().print(word)} under FPCR 0x${fpcr.toString(16)}`;
    const registers = new Map();
    const wrong = lanes.filter(({ executed, result }) => {
      const register = laneName(executed).replace(/\[\d+\]$/, "");
      if (!registers.has(register)) registers.set(register, fast.state.bits(register));
      return registers.get(register)[executed.lane] !== result.bits;
    });
    expect(wrong.slice(0, 1), context).toEqual([]);
    expect(flagBits(lanes.flatMap(({ flags }) => flags)), context).toBe(fast.state.cpu.fpsr);
    compared += lanes.length;

    const chosen = lanes[random() % lanes.length];
    if (!chosen) continue;
    observed.observer = undefined;
    observed.state.restore(start);
    const watcher = new LaneWatcher(observed, laneName(chosen.executed));
    observed.run([word]);
    expect(watcher.explain(), context).toMatchObject(chosen);
  }
  expect(compared).toBeGreaterThan(0);
});
