// QEMU lacks these forms, so each is held to siblings that are checked against it.
import { Machine, registryOf } from "@bfsim/core";
import plugin from "@bfsim/plugin-sve-float";
import fc from "fast-check";
import { expect, test } from "vitest";

const registry = registryOf();
const machine = new Machine({ vl: 256, simd: "never" });
const { state } = machine;

// As the top 16 bits of a lane these are zeros, subnormals, infinities, NaNs and the limits of integers, at some size.
const CORNERS = [0, 0, 0, 1, 0x3c00, 0x3fc0, 0x3ff8, 0x41e0, 0x43e0, 0x4f00, 0x5f00, 0x7c00, 0x7d00, 0x7f80, 0x7ff0];
const piece = fc.oneof(
  fc.noBias(fc.nat(0xffff)),
  fc.tuple(fc.constantFrom(...CORNERS), fc.nat(1)).map(([bits, sign]) => bits | (sign << 15)),
);
const vector = fc.array(piece, { minLength: 16, maxLength: 16 });
const inputs = fc.record({
  vectors: fc.tuple(vector, vector, vector),
  predicate: fc.uint8Array({ minLength: 4, maxLength: 4 }),
  rounding: fc.nat(3),
  // FIZ, AH, FZ16, FZ, DN and AHP.
  controls: fc.subarray([0, 1, 19, 24, 25, 26]),
});

function outcome({ vectors, predicate, rounding, controls }, lines) {
  for (const [n, lanes] of vectors.entries()) state.setBits(`z${n}.h`, lanes);
  state.setBytes("p0", predicate);
  state.set(
    "fpcr",
    controls.reduce((fpcr, bit) => fpcr | (1 << bit), rounding << 22),
  );
  state.set("fpsr", 0);
  machine.run(lines.map((line) => registry.parse(line)));
  return [state.bits("z0.h"), state.get("fpsr")];
}

function expectAlike(text, siblings, numRuns = 12) {
  const property = fc.property(fc.noBias(inputs), (input) => {
    expect(outcome(input, [text])).toEqual(outcome(input, siblings(input)));
  });
  fc.assert(property, { seed: 1, numRuns });
}

const zeroing = plugin.instructions
  .filter(({ syntax }) => /<Zd>\.., <Pg>\/z/.test(syntax))
  .map(({ syntax }) => syntax.replace("<Zd>", "z0").replace("<Pg>", "p0").replace("<Zn>", "z1"));

test("there are 84 zeroing forms to try", () => expect(zeroing).toHaveLength(84));

test.each(zeroing)("%s is as if merged into zeros", (text) => {
  const [, narrowTop] = /^fcvtx?nt z0\.(.)/.exec(text) ?? [];
  const clear = narrowTop
    ? ["mov z3.b, #0", `trn1 z0.${narrowTop}, z0.${narrowTop}, z3.${narrowTop}`]
    : ["mov z0.b, #0"];
  expectAlike(text, () => [...clear, text.replace("/z", "/m")]);
});

test.each(
  ["frint32z", "frint32x", "frint64z", "frint64x"].flatMap((name) => [
    [name, "s", 4],
    [name, "d", 2],
  ]),
)("%s on .%s is the Advanced SIMD instruction on each active lane", (name, T, count) => {
  const round = (register) => `${name} v${register}.${count}${T}, v${register}.${count}${T}`;
  const siblings = [
    "mov z3.b, #0",
    `sel z3.${T}, p0, z1.${T}, z3.${T}`,
    "mov z4.q, z3.q[1]",
    round(3),
    round(4),
    "ptrue p1.b, vl16",
    "splice z3.b, p1, z3.b, z4.b",
    `sel z0.${T}, p0, z3.${T}, z0.${T}`,
  ];
  expectAlike(`${name} z0.${T}, p0/m, z1.${T}`, () => siblings, 40);
});

test("FMMLA on binary16 adds two of FDOT's sums together, and then to the addend", () => {
  // Lane (i, j) of a segment takes the k-th pair of row i of z1, and that of row j of z2.
  state.setBits("z10.s", [0, 0, 2, 2, 4, 4, 6, 6]);
  state.setBits("z11.s", [0, 2, 0, 2, 4, 6, 4, 6]);
  state.setBits("z12.s", [1, 1, 3, 3, 5, 5, 7, 7]);
  state.setBits("z13.s", [1, 3, 1, 3, 5, 7, 5, 7]);
  const siblings = ({ rounding }) => [
    ...[0, 1].flatMap((k) => [
      `tbl z3.s, { z1.s }, z${10 + 2 * k}.s`,
      `tbl z4.s, { z2.s }, z${11 + 2 * k}.s`,
      // The zero that changes no sum.
      `mov z${5 + k}.s, #${rounding === 2 ? 0 : "0x80000000"}`,
      `fdot z${5 + k}.s, z3.h, z4.h`,
    ]),
    "fadd z5.s, z5.s, z6.s",
    "fadd z0.s, z0.s, z5.s",
  ];
  expectAlike("fmmla z0.s, z1.h, z2.h", siblings, 60);
});

test("FMMLA on binary64 is undefined at 128 bits", () => {
  expect(() => new Machine({ vl: 128 }).run([registry.parse("fmmla z0.d, z1.d, z2.d")])).toThrow(/at least 256 bits/);
});
