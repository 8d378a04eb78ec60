// QEMU raises no flags in SME2's conversions, so they are held to the SVE forms, whose flags are checked against it.
import { Machine, registryOf } from "@bfsim/core";
import fc from "fast-check";
import { expect, test } from "vitest";

const machine = new Machine({ simd: "never", state: { svl: 128, sm: true } });
const { state } = machine;

// Each register repeats one word, so that no flag is raised in every run.
const inputs = fc.record({
  words: fc.array(fc.noBias(fc.oneof(fc.nat(0xffff_ffff), fc.constantFrom(0, 0x3f80_3c00, 0x7f81_7d7d))), {
    minLength: 4,
    maxLength: 4,
  }),
  fpmr: fc.subarray([0, 3, 6, 15, 16, 24, 32]).map((bits) => bits.reduce((all, bit) => all + 2 ** bit, 0)),
});

function flagsOf({ words, fpmr }, lines) {
  for (const [r, word] of words.entries()) state.setBits(`z${4 + r}.s`, [word]);
  state.set("fpmr", fpmr);
  state.set("fpsr", 0);
  machine.run(lines.map((line) => registryOf().parse(line)));
  return state.get("fpsr");
}

const inPairs = ["fcvtnb z0.b, { z4.s, z5.s }", "fcvtnt z0.b, { z6.s, z7.s }"];

test.each([
  ...["f1cvt", "f2cvt"].flatMap((stem) =>
    [stem, `${stem}l`].map((name) => [`${name} { z0.h, z1.h }, z4.b`, [`${stem} z0.h, z4.b`, `${stem}lt z1.h, z4.b`]]),
  ),
  ["fcvt z0.b, { z4.h, z5.h }", ["fcvtn z0.b, { z4.h, z5.h }"]],
  ["fcvt z0.b, { z4.s - z7.s }", inPairs],
  ["fcvtn z0.b, { z4.s - z7.s }", inPairs],
])("%s raises the flags of %j", (text, siblings) => {
  const samples = fc.sample(inputs, { seed: 1, numRuns: 40 });
  const flags = samples.map((input) => flagsOf(input, [text]));
  expect(flags).toEqual(samples.map((input) => flagsOf(input, siblings)));
  expect(new Set(flags).size).toBeGreaterThan(1);
});
