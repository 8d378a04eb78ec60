import { describe, expect, test } from "vitest";
import { ADDRESS, prepare } from "./machine.js";

const VALUES = { x0: 7, x3: 0x1122_3344_5566_7788n, x4: 0x99n, x8: ADDRESS + 8n };

describe.each([
  ["ldx", "stx"],
  ["ldax", "stlx"],
])("%s and %s", (ld, st) => {
  test.each([
    ["rb w1", "rb w0, w3", [0x88n, 11n]],
    ["rh w1", "rh w0, w3", [0x7788n, 11n]],
    ["r w1", "r w0, w3", [0x5566_7788n, 11n]],
    ["r x1", "r w0, x3", [0x1122_3344_5566_7788n, 11n]],
    ["p w1, w2", "p w0, w3, w4", [0x99_5566_7788n, 11n]],
    ["p x1, x2", "p w0, x3, x4", [0x1122_3344_5566_7788n, 0x99n]],
  ])("%s lets %s store, once", (load, store, expected) => {
    const { state, run, memory } = prepare(VALUES);
    run(`${ld}${load}, [x9]; ${st}${store}, [x9]`);
    expect([state.get("x0"), state.get("x1"), ...memory()]).toEqual([0n, 10n, ...expected, 12n, 13n]);
    run(`mov x3, #1; ${st}${store}, [x9]`);
    expect([state.get("x0"), ...memory()]).toEqual([1n, ...expected, 12n, 13n]);
  });
});

test.each([
  "nop",
  "ldxr x1, [x8]",
  "ldxr w1, [x9]",
  "ldxr x1, [x9]; clrex",
  "ldxr x1, [x9]; svc #0",
  "ldxr x1, [x9]; ldxr x1, [x8]",
  "ldxr x1, [x9]; stxr w0, x3, [x8]",
])("a store-exclusive fails after %s", (before) => {
  const { state, run, memory } = prepare(VALUES);
  state.cpu.supervisor = () => {};
  run(`${before}; stxr w0, x3, [x9]`);
  expect([state.get("x0"), ...memory()]).toEqual([1n, 10n, 11n, 12n, 13n]);
});

test("a loop of exclusives counts", () => {
  const { run, memory } = prepare({ x2: 2000 });
  run("ldaxr x1, [x9]; add x1, x1, #1; stlxr w0, x1, [x9]; cbnz w0, #-12; subs x2, x2, #1; b.ne #-20");
  expect(memory()[0]).toBe(2010n);
});

test.each([
  ["ldxr x1, [x9]", 9n],
  ["stxr w0, w3, [x9]", 13n],
  ["ldxp x1, x2, [x9]", 8n],
  ["ldaddh w3, w1, [x9]", 15n],
  ["cas x0, x3, [x9]", 12n],
  ["casp w0, w1, w2, w3, [x9]", 12n],
  ["stbfadd h0, [x9]", 15n],
])("%s must not cross a multiple of 16", (source, offset) => {
  const { run } = prepare({ x9: ADDRESS + offset });
  expect(() => run(source)).toThrow(expect.objectContaining({ kind: "alignment", badAddress: ADDRESS + offset }));
});

test.each(["cas x0, x3, [x9]", "casp x0, x1, x2, x3, [x9]", "swp x3, x0, [x9]", "ldxr x1, [x9]; stxr w0, x3, [x9]"])(
  "%s faults on read-only memory, and loads nothing",
  (source) => {
    const { state, run } = prepare(VALUES, "r");
    expect(() => run(source)).toThrow(/cannot write 0x1000/);
    expect(state.get("x0")).toBe(7n);
  },
);
