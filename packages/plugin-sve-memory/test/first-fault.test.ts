import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-sve-memory";
import { expect, test } from "vitest";

const plugins = [plugin];

/** Runs on four words, with X0 at the first of three in memory. Gives Z0 and FFR. */
function attempt(source, active, offsets = [0, 0, 0, 0]) {
  const state = { x0: "0x1000", z0: "ee".repeat(16), "p0.s": active };
  const machine = new Machine({ plugins, vl: 128, state });
  machine.state.setBits("z1.s", offsets);
  machine.state.memory.map({ address: 0x1000n, contents: Uint32Array.of(7, 8, 9) });
  machine.run(["setffr", source].map((line) => machine.registry.parse(line)));
  const [low, high] = machine.state.bytes("ffr");
  return [machine.state.bits("z0.s"), low | (high << 8)];
}

const GATHER = "ldff1w { z0.s }, p0/z, [x0, z1.s, uxtw #2]";

test.each([
  ["ldff1w { z0.s }, p0/z, [x0]", "1,1,1,1", undefined, [7, 8, 9, 0], 0x0fff],
  ["ldff1w { z0.s }, p0/z, [x0]", "0,0,1,0", undefined, [0, 0, 9, 0], 0xffff],
  ["ldff1w { z0.s }, p0/z, [x0]", "0,0,0,0", undefined, [0, 0, 0, 0], 0xffff],
  ["ldnf1w { z0.s }, p0/z, [x0]", "0,0,1,1", undefined, [0, 0, 9, 0], 0x0fff],
  ["ldnf1w { z0.s }, p0/z, [x0, #1, mul vl]", "0,1,0,1", undefined, [0, 0, 0, 0], 0x000f],
  [GATHER, "1,1,1,1", [2, 99, 1, 0], [9, 0, 0, 0], 0x000f],
  [GATHER, "0,1,0,1", [99, 1, 99, 0], [0, 8, 0, 7], 0xffff],
])("%s under %s", (source, active, offsets, z0, ffr) => {
  expect(attempt(source, active, offsets)).toEqual([z0, ffr]);
});

test("the first active element does fault", () => {
  expect(() => attempt("ldff1w { z0.s }, p0/z, [x0]", "0,0,0,1")).toThrow(/lane 3 cannot read 0x100c/);
  expect(() => attempt(GATHER, "0,1,1,1", [0, 3, 0, 0])).toThrow(/lane 1 cannot read 0x100c/);
});

test("LD1RO is undefined where a vector is shorter than what it repeats", () => {
  expect(() => attempt("ld1row { z0.s }, p0/z, [x0]", "1")).toThrow(expect.objectContaining({ kind: "undefined" }));
});
