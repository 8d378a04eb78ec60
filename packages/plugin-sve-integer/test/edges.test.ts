import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-sve-integer";
import { describe, expect, test } from "vitest";

const plugins = [plugin];
const MAX = 2n ** 63n - 1n;
const ONES = 2n ** 64n - 1n;

function run(source, state = {}, options = {}) {
  const machine = new Machine({ plugins, vl: 128, svl: 128, state, ...options });
  machine.run(source.split(";").map((line) => machine.registry.parse(line)));
  return machine.state;
}

const hex = (value) => `0x${value.toString(16)}`;

describe("WHILE", () => {
  test.each([
    ["whilelt p0.s, x0, x1", 0xffff_fffen, 0x1_0000_0001n, [1, 1, 1, 0], 0xa],
    ["whilelt p0.s, x0, x1", MAX, MAX + 1n, [0, 0, 0, 0], 0x6],
    ["whilelo p0.s, x0, x1", MAX, MAX + 1n, [1, 0, 0, 0], 0xa],
    ["whilelt p0.s, w0, w1", 0x7_ffff_ffffn, 1n, [1, 1, 0, 0], 0xa],
    ["whilegt p0.s, x0, x1", 1n, ONES, [0, 0, 1, 1], 0x0],
    // The counter wraps, so an inclusive limit at the end of the range is never passed.
    ["whilele p0.s, x0, x1", MAX - 1n, MAX, [1, 1, 1, 1], 0x8],
    ["whilels p0.s, w0, w1", ONES, ONES, [1, 1, 1, 1], 0x8],
    ["whilehs p0.s, x0, x1", 1n, 0n, [1, 1, 1, 1], 0x8],
    ["whilege p0.s, w0, w1", 2n ** 31n, 2n ** 31n, [1, 1, 1, 1], 0x8],
    // Addresses less than an element apart are at a distance of zero. QEMU 11.1 makes no element active.
    ["whilewr p0.s, x0, x1", 0n, 3n, [1, 1, 1, 1], 0x8],
    ["whilerw p0.s, x0, x1", 3n, 0n, [1, 1, 1, 1], 0x8],
    ["whilerw p0.s, x0, x1", 9n, 0n, [1, 1, 0, 0], 0xa],
  ])("%s from %i to %i", (source, x0, x1, active, nzcv) => {
    const state = run(source, { x0: hex(x0), x1: hex(x1) });
    expect(state.bits("p0.s")).toEqual(active);
    expect(state.get("nzcv")).toBe(BigInt(nzcv) << 28n);
  });

  test("PEXT may overwrite the counter that it expands", () => {
    const state = run("whilelt pn8.s, xzr, x1, vlx2; pext { p8.s, p9.s }, pn8[0]", { x1: "0x6" });
    expect([...state.bits("p8.s"), ...state.bits("p9.s")]).toEqual([1, 1, 1, 1, 1, 1, 0, 0]);
  });
});

test.each([
  ["incb x0", 0xffff_fff8n, 0x1_0000_0008n],
  ["decb x0, vl256", 5n, 5n],
  ["sqincb x0", MAX - 3n, MAX],
  ["sqdecb x0", MAX + 4n, MAX + 1n],
  ["uqincb x0", ONES - 3n, ONES],
  ["uqdecb x0", 3n, 0n],
  ["sqdecb x0, w0", 0x8000_0003n, 0xffff_ffff_8000_0000n],
  ["uqincb w0", 0x5_ffff_fffdn, 0xffff_ffffn],
])("%s from %i", (source, before, after) => {
  expect(run(source, { x0: hex(before) }).get("x0")).toBe(after);
});

// QEMU 11.1 lacks these.
test.each([
  ["sxtb z0.s, p0/z, z0.s", "z0.s", [0xffff_ff88, 0, 0xffff_ff88, 0]],
  ["uxtb z0.s, p0/z, z0.s", "z0.s", [0x88, 0, 0x88, 0]],
  ["sxth z0.s, p0/z, z0.s", "z0.s", [0xffff_9788, 0, 0xffff_9788, 0]],
  ["uxth z0.s, p0/z, z0.s", "z0.s", [0x9788, 0, 0x9788, 0]],
  ["revb z0.s, p0/z, z0.s", "z0.s", [0x8897_a6b5, 0, 0x8897_a6b5, 0]],
  ["revh z0.s, p0/z, z0.s", "z0.s", [0x9788_b5a6, 0, 0x9788_b5a6, 0]],
  ["abs z0.s, p0/z, z0.s", "z0.s", [0x4a59_6878, 0, 0x4a59_6878, 0]],
  ["neg z0.s, p0/z, z0.s", "z0.s", [0x4a59_6878, 0, 0x4a59_6878, 0]],
  ["not z0.s, p0/z, z0.s", "z0.s", [0x4a59_6877, 0, 0x4a59_6877, 0]],
  ["ptrue p0.d, vl1; sxtw z0.d, p0/z, z0.d", "z0.s", [0xb5a6_9788, 0xffff_ffff, 0, 0]],
  ["ptrue p0.d, vl1; uxtw z0.d, p0/z, z0.d", "z0.s", [0xb5a6_9788, 0, 0, 0]],
  ["ptrue p0.d, vl1; revw z0.d, p0/z, z0.d", "z0.s", [1, 0xb5a6_9788, 0, 0]],
  ["index z0.s, #1, #1; revd z0.q, p0/z, z0.q", "z0.s", [3, 4, 1, 2]],
  ["pfalse p0.b; revd z0.q, p0/z, z0.q", "z0.s", [0, 0, 0, 0]],
])("%s zeroes inactive elements", (source, name, result) => {
  expect(run(`ptrue p0.d; mov z0.d, x0; ${source}`, { x0: "0x1b5a69788" }).bits(name)).toEqual(result);
});

test("a four-register ZIP may overwrite its sources", () => {
  const rows = [0, 1, 2, 3].map((r) => `index z${r}.s, #${4 * r}, #1`).join(";");
  const state = run(`${rows}; zip { z0.s - z3.s }, { z0.s - z3.s }`, { sm: true });
  expect([0, 1, 2, 3].flatMap((r) => state.bits(`z${r}.s`))).toEqual([
    0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15,
  ]);
});

test("permutes of quadwords need room for them, and FEAT_F64MM", () => {
  expect(() => run("zip1 z0.q, z1.q, z2.q")).toThrow("at least 256 bits");
  expect(() => run("uzp { z0.q - z3.q }, { z0.q - z3.q }", { sm: true }, { svl: 256 })).toThrow("at least 512 bits");
  expect(() => run("zip1 z0.q, z1.q, z2.q", {}, { vl: 256, cpu: "neoverse-v2" })).toThrow("FEAT_F64MM");
});

test("zeroing idioms and merges do not read their destination", () => {
  const options = { checkUnwritten: true };
  const source = "eor z0.d, z0.d, z0.d; ptrue p0.s, vl1; mov z1.s, p0/m, #7; mov z2.s, p0/m, z1.s";
  expect(run(source, {}, options).bits("z2.s")).toEqual([7, 0, 0, 0]);
  expect(() => run("add z0.s, z0.s, z0.s", {}, options)).toThrow("reads z0");
});
