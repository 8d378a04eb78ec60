import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-sme-za";
import { expect, test } from "vitest";

const plugins = [plugin];
/** Predicates, by the words that are active. */
const PREDICATES = { p0: "1111", p2: "1100", p3: "1101" };

/** Two words are mapped at x0. */
function machineWith(options = {}) {
  const state = { sm: true, za: true, x0: "0x1000", x12: "0x0", z0: "ee".repeat(16), ...PREDICATES };
  const machine = new Machine({ plugins, vl: 128, svl: 128, state, ...options });
  machine.state.memory.map({ address: 0x1000n, contents: Uint32Array.of(1, 2) });
  const run = (source) => machine.run(source.split(";").map((line) => machine.registry.parse(line)));
  return { run, state: machine.state };
}

// QEMU 11.1 leaves them as they were.
test.each([
  ["b", "b", "0100", [1, 0, 0, 0]],
  ["h", "h", "0100", [1, 0, 0, 0]],
  ["w", "s", "1100", [1, 2, 0, 0]],
  ["d", "d", "0100", [1, 2, 0, 0]],
  ["q", "q", "0000", [0, 0, 0, 0]],
])("LD1%s zeroes the inactive elements of a vertical slice", (memory, size, p1, words) => {
  const { run, state } = machineWith();
  const slice = `za0v.${size}[w12, 0]`;
  state.assign({ p0: "ffff", p1 });
  run(`mov ${slice}, p0/m, z0.${size}; ld1${memory} {${slice}}, p1/z, [x0]; mov z0.${size}, p0/m, ${slice}`);
  expect(state.bits("z0.s")).toEqual(words);
});

test.each([
  ["ld1w {za1v.s[w12, 0]}, p3/z, [x0]", "lane 2 cannot read 0x1008"],
  ["st1w {za1v.s[w12, 0]}, p3, [x0]", "lane 2 cannot write 0x1008"],
  ["ldr za[w12, 0], [x0]", "cannot read 0x1008"],
  ["str za[w12, 0], [x0]", "cannot write 0x1008"],
  ["movaz { z0.d - z3.d }, za1h.d[w12, 0:3]", "at least 256 bits"],
])("%s faults and changes nothing", (source, message) => {
  const { run, state } = machineWith();
  run("mov za1v.s[w12, 0], p0/m, z0.s");
  const before = state.snapshot();
  expect(() => run(source)).toThrow(message);
  const { pc, ...changes } = state.changesSince(before);
  expect(changes).toEqual({});
});

test("a vertical slice reads only the rows of its active elements", () => {
  const { run, state } = machineWith({ checkUnwritten: true });
  run("ld1w {za1h.s[w12, 0]}, p2/z, [x0]; ld1w {za1h.s[w12, 1]}, p2/z, [x0]; mov z0.s, p2/m, za1v.s[w12, 1]");
  expect(state.bits("z0.s")).toEqual([2, 2, 0xeeee_eeee, 0xeeee_eeee]);
  expect(() => run("mov z0.s, p3/m, za1v.s[w12, 1]")).toThrow("reads za[9]");
});

test("ADDHA reads only its active rows", () => {
  const { run } = machineWith({ checkUnwritten: true });
  run("ld1w {za1h.s[w12, 0]}, p2/z, [x0]; ld1w {za1h.s[w12, 1]}, p2/z, [x0]; addha za1.s, p2/m, p0/m, z0.s");
  expect(() => run("addha za1.s, p3/m, p0/m, z0.s")).toThrow("reads za[9]");
});

// The words and the printed text are llvm-mc 22's.
test.each([
  ["zero {za0.h, za1.h}", 0xc00800ff, "zero {za}"],
  ["zero {za0.s, za2.s}", 0xc0080055, "zero {za0.h}"],
  ["zero {za1.s, za0.s}", 0xc0080033, "zero {za0.s,za1.s}"],
  ["zero {za0.d,za1.d}", 0xc0080003, "zero {za0.d, za1.d}"],
  ["mova {z0.s, z1.s}, za.s[w9, 7]", 0xc00628e0, "mov { z0.d, z1.d }, za.d[w9, 7, vgx2]"],
  ["ld1q za1v.q[w13, 0], p0/z, [x0, xzr, lsl #4]", 0xe1dfa001, "ld1q {za1v.q[w13, 0]}, p0/z, [x0]"],
])("%s", (source, word, printed) => {
  const { registry } = new Machine({ plugins });
  expect(registry.parse(source)).toBe(word);
  expect(registry.print(word)).toBe(printed);
});
