import { Machine } from "@bfsim/core";
import {
  explainOperation,
  LaneTypes,
  LaneWatcher,
  renderChanges,
  renderExplanation,
  renderStep,
  renderStop,
  Tracer,
} from "@bfsim/explain";
import { State } from "@bfsim/state";
import { expect, test } from "vitest";

const machine = new Machine({ vl: 128, svl: 128 });

function start(state) {
  machine.observer = undefined;
  machine.state.reset();
  machine.state.assign(state);
}

test.each([
  ["mov z0.s, #-20", "i32"],
  ["fadd z0.h, z1.h, z2.h", "f16"],
  ["bfadd z0.h, z1.h, z2.h", "bf16"],
  ["fneg d0, d1", "f64"],
  ["fmov z0.h, #1.0", "f16"],
  ["add z0.s, z1.s, z2.s", "i32"],
  ["umax z0.s, z0.s, #3", "u32"],
  ["sdot z0.s, z1.b, z2.b", "i32"],
  ["udot z0.s, z1.b, z2.b", "u32"],
  ["fcvtzu z0.d, p0/m, z1.d", "u64"],
  ["fcvt z0.h, p0/m, z1.s", "f16"],
  ["fadd z1.h, z1.h, z1.h; mov z0.d, z1.d", "f16"],
  ["fadd v1.2d, v1.2d, v1.2d; mov v0.16b, v1.16b", "f64"],
  ["fadd z1.h, z1.h, z1.h; zip1 z0.s, z1.s, z2.s", "f16"],
  ["fadd z1.s, z1.s, z1.s; uzp2 z0.h, z1.h, z1.h", undefined],
  ["fmopa za0.d, p0/m, p0/m, z1.d, z2.d; mov z0.d, p0/m, za0h.d[w12, 0]", "f64"],
  ["fadd z0.h, z0.h, z0.h; ld1h { z0.h }, p0/z, [x0]", undefined],
  ["ld1h { z0.h }, p0/z, [x0]; fadd z1.h, z0.h, z0.h", "f16"],
  ["mov z0.h, #0x3f00; bfadd z1.h, z0.h, z0.h", "bf16"],
  ["fadd z0.s, z0.s, z0.s; add z1.s, z0.s, z0.s", "f32"],
])("after %s, z0 holds %s", (source, format) => {
  const types = new LaneTypes(machine.registry);
  for (const line of source.split("; ")) types.note(machine.registry.parse(line));
  expect(types.formats.z0).toBe(format);
});

test("a trace shows each result in its type, and FFR, ZT0 and TPIDR_EL0", () => {
  start({ "z1.f16": [0.1], x0: 5, za: true, "zt0.b": [7] });
  const lines = [];
  new Tracer(machine, { onStep: (step) => lines.push(...renderStep(step).split("\n").slice(1)) });
  machine.run("mov z0.s, #-20; fadd z2.h, z1.h, z1.h; setffr; msr tpidr_el0, x0; zero { zt0 }");
  expect(lines.map((line) => line.trim())).toEqual([
    "z0.i32[0..3]  all 0 → -20",
    "z2.f16[0..7]  all 0 → 0.2",
    "ffr.b  00000000 00000000 → 11111111 11111111",
    "tpidr_el0  0x0 → 0x5",
    "zt0.b[0..63]  all 0x07 → 0x00",
  ]);
});

test.each(["bf16", "f16", "f32", "f64", "i8", "u16", "i32", "i64", "u64"])(
  "%s lanes are printed as a state takes them",
  (format) => {
    for (const z0 of [
      "0100000000000080c17f017c0000f87f",
      "ffff7f7f5535ff7b9a9999999999b93f",
      "00000080000080ff00fe00fcffffefff",
    ]) {
      const rows = renderChanges({ z0 }, { formats: { z0: format } })
        .split("\n")
        .map((row) => row.split(/\s+/));
      const state = new State({ vl: 128 }).assign({ [rows[0][0].split("[")[0]]: rows.flatMap((row) => row.slice(1)) });
      expect(state.toJSON().z0).toBe(z0);
    }
  },
);

test.each([
  ["overflow", { "z1.f16": [1, 60000] }, "fadd z0.h, z1.h, z1.h", "z0.f16[1] (add)"],
  ["flush", { fpcr: "0x80000", "z1.f16": [1, 1, 0.001] }, "fmul z0.h, z1.h, z1.h", "z0.f16[2] (mul)"],
  ["nan", { "z1.f64": [1, "inf"] }, "fsub z0.d, z1.d, z1.d", "z0.f64[1] (sub)"],
  ["nan", { "z1.s": [1, 3e9] }, "fcvtzs v0.4s, v1.4s", "z0.i32[1] (to-integer)"],
  [
    "infinity",
    { sm: true, za: true, "p0.h": [1], "z1.f16": [300] },
    "fmopa za0.h, p0/m, p0/m, z1.h, z1.h",
    "za[0].f16[0] (muladd)",
  ],
])("a run stops at %s from %j", (condition, state, source, place) => {
  start(state);
  const tracer = new Tracer(machine, { stopAt: [condition] });
  machine.run(source);
  expect(renderStop(tracer.stop)).toContain(`in ${place}.`);
});

test("bits that would be a NaN in BFloat16 stop nothing in binary16 or in an integer", () => {
  start({ "z1.f16": [1000] });
  new Tracer(machine, { stopAt: ["nan", "infinity", "overflow", "flush"] });
  expect(machine.run("mov z0.s, #-20; add z0.s, z0.s, z0.s; fadd z2.h, z1.h, z1.h")).toBe("finished");
});

function explain(state, source, lane) {
  start(state);
  const watcher = new LaneWatcher(machine, lane);
  machine.run(source);
  return watcher.explain();
}

test("0.1 + 0.2 is a tie in binary64", () => {
  const { result, calculations } = explain({ "z1.f64": [0.1], "z2.f64": [0.2] }, "fadd d0, d1, d2", "d0");
  expect(result).toMatchObject({ format: "f64", highBits: 0x3fd3_3333, bits: 0x3333_3334 });
  expect(calculations[0].rules[0].name).toBe("tie-to-even");
  expect(explainOperation("add-f64", ["0.1", "0.2"]).result).toEqual(result);
});

test("an FP8 dot product shows its factors' values", () => {
  const state = { fpmr: "0x10009", "z0.f16": [1], "z1.b": ["0x38", "0x40"], "z2.b": ["0x44"] };
  const [{ formula, result }] = explain(state, "fdot z0.h, z1.b, z2.b", "z0.h[0]").calculations;
  expect([formula, result.text]).toEqual(["1 + (1 × 3 + 2 × 3) × 2^-1", "5.5"]);
});

test("a written lane has its type, and no plugin is blamed for an estimate", () => {
  expect(renderExplanation(explain({}, "mov z0.s, #-20", "z0.s[1]"))).toContain("z0.i32[1] = -20 (0xffffffec)");
  expect(renderExplanation(explain({ "z1.s": [3] }, "frecpe s0, s1", "s0"))).not.toContain("plugin");
});

test("a long FADDA is explained link by link", () => {
  const long = new Machine({ vl: 2048, state: { "z1.s": [1], "p0.s": [1] } });
  const watcher = new LaneWatcher(long, "s0");
  long.run("fadda s0, p0, s0, z1.s");
  expect(watcher.explain().calculations.map(({ result }) => result.text)).toEqual(
    Array.from({ length: 64 }, (_, at) => `${at + 1}`),
  );
});
