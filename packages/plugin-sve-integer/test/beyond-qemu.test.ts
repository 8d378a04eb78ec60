// QEMU 11.1 lacks these forms, so each is held to a sibling that it has, or to the manual's description.
import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-sve-integer";
import { describe, expect, test } from "vitest";

const LENGTHS = [128, 512, 2048];

let seed = 1;

function randomBytes(length) {
  return Buffer.from(
    Array.from({ length }, () => {
      seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
      return seed >>> 24;
    }),
  );
}

/** A state with random z0, z1 and p1, for each of several values of p0. */
function states(vl) {
  const [vector, predicate] = [() => randomBytes(vl / 8), () => randomBytes(vl / 64)];
  const governing = [Buffer.alloc(vl / 64), Buffer.alloc(vl / 64, 0xff), predicate(), predicate()];
  return governing.map((p0) => ({ z0: vector(), z1: vector(), p0, p1: predicate() }));
}

function run(source, vl, registers, options = {}) {
  const state = Object.fromEntries(Object.entries(registers).map(([name, bytes]) => [name, bytes.toString("hex")]));
  const machine = new Machine({ plugins: [plugin], vl, svl: vl, ...options, state: { ...state, ...options.state } });
  machine.run([machine.registry.parse(source)]);
  return machine.state;
}

const z0After = (...parameters) => Buffer.from(run(...parameters).bytes("z0"));

/** The first byte of each element that is true in all these predicates. */
function activeOffsets(letter, ...predicates) {
  const size = 2 ** "bhsd".indexOf(letter);
  const offsets = Array.from({ length: (8 * predicates[0].length) / size }, (_, element) => element * size);
  return offsets.filter((bit) => predicates.every((predicate) => (predicate[bit >> 3] >> (bit & 7)) & 1));
}

test.each([
  ...["abs", "neg", "cls", "clz", "cnt", "cnot", "not", "rbit", "sqabs", "sqneg"].map((mnemonic) => [mnemonic, "bhsd"]),
  ...["sxt", "uxt", "rev"].flatMap((stem) => [
    [`${stem}b`, "hsd"],
    [`${stem}h`, "sd"],
    [`${stem}w`, "d"],
  ]),
  ["urecpe", "s"],
  ["ursqrte", "s"],
  ["revd", "q"],
])("zeroing %s is the merging form over zeros", (mnemonic, letters) => {
  for (const T of letters) {
    for (const state of states(512).slice(1, 3)) {
      const merged = z0After(`${mnemonic} z0.${T}, p0/m, z1.${T}`, 512, { ...state, z0: Buffer.alloc(64) });
      expect(z0After(`${mnemonic} z0.${T}, p0/z, z1.${T}`, 512, state)).toEqual(merged);
    }
  }
});

describe.each([..."bhsd"])("elements of .%s", (T) => {
  const size = 2 ** "bhsd".indexOf(T);
  const cases = LENGTHS.flatMap((vl) => states(vl).map((state) => [vl, state]));

  test("COMPACT packs the active elements, and EXPAND spreads the first ones among them", () => {
    for (const [vl, state] of cases) {
      const [packed, spread] = [Buffer.alloc(vl / 8), Buffer.alloc(vl / 8)];
      for (const [rank, offset] of activeOffsets(T, state.p0).entries()) {
        state.z1.copy(packed, rank * size, offset, offset + size);
        state.z1.copy(spread, offset, rank * size, (rank + 1) * size);
      }
      expect(z0After(`compact z0.${T}, p0, z1.${T}`, vl, state)).toEqual(packed);
      expect(z0After(`expand z0.${T}, p0, z1.${T}`, vl, state)).toEqual(spread);
    }
  });

  test("FIRSTP and LASTP give the number of an active true element, or -1", () => {
    for (const [vl, state] of cases) {
      const numbers = activeOffsets(T, state.p0, state.p1).map((offset) => BigInt(offset / size));
      const found = (mnemonic) => BigInt.asIntN(64, run(`${mnemonic} x0, p0, p1.${T}`, vl, state).get("x0"));
      expect([found("firstp"), found("lastp")]).toEqual([numbers[0] ?? -1n, numbers.at(-1) ?? -1n]);
    }
  });
});

test.each([
  ["compact z0.s, p0, z1.s", "sme2p2"],
  ["compact z0.b, p0, z1.b", "sme2p2"],
  ["expand z0.h, p0, z1.h", "sme2p2"],
  ["bext z0.s, z0.s, z1.s", "ssve-bitperm"],
  ["bdep z0.s, z0.s, z1.s", "ssve-bitperm"],
  ["bgrp z0.s, z0.s, z1.s", "ssve-bitperm"],
])("%s runs in streaming mode only with %s", (source, feature) => {
  const state = states(128)[2];
  const streaming = (cpu) => z0After(source, 128, state, { cpu, state: { sm: true } });
  expect(streaming(`apple-m5+${feature}`)).toEqual(z0After(source, 128, state));
  expect(() => streaming("neoverse-v2+sve2p2+sme2")).toThrow("illegal in streaming mode");
});

test.each([
  ["s", 32],
  ["d", 64],
])("the unpredicated SQSUB of .%s, which QEMU gets wrong, saturates at both ends", (T, width) => {
  const vector = (...lanes) =>
    Buffer.from((width === 64 ? BigInt64Array.from(lanes) : Int32Array.from(lanes, Number)).buffer);
  const [least, greatest] = [-(2n ** BigInt(width - 1)), 2n ** BigInt(width - 1) - 1n];
  const state = { z0: vector(least + 1n, 0n, 5n, -1n), z1: vector(2n, least, 7n, least) };
  expect(z0After(`sqsub z0.${T}, z0.${T}, z1.${T}`, 4 * width, state)).toEqual(vector(least, greatest, -2n, greatest));
});
