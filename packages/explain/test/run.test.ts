import { builtInPlugins, Machine } from "@bfsim/core";
import {
  LaneWatcher,
  laneSizes,
  renderChanges,
  renderExplanation,
  renderStep,
  renderStop,
  Tracer,
} from "@bfsim/explain";
import { defineOperation, lanewise, z } from "@bfsim/lanes";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";
import { expect, test } from "vitest";

function run(machine, ...lines) {
  return machine.run(lines.map((line) => machine.registry.parse(line)));
}

function trace(options, lines, stopAt = []) {
  const machine = new Machine({ vl: 128, svl: 128, ...options });
  const steps = [];
  const tracer = new Tracer(machine, { onStep: (step) => steps.push(step), stopAt });
  return { outcome: run(machine, ...lines), steps, stop: tracer.stop, machine };
}

const ADD = "bfadd z0.h, z1.h, z2.h";

test("a step has the lanes that changed, and a flag that was already set", () => {
  const state = { fpsr: "0x11", "z0.h": [0, 1], "z1.h": [1], "z2.h": [2, "0x3b80"] };
  const [step] = trace({ state }, [ADD]).steps;
  expect(JSON.parse(JSON.stringify(step))).toEqual(step);
  expect(step).toMatchObject({ step: 1, address: "0x0", word: "0x65020020", text: ADD, flags: ["IXC"], memory: [] });
  expect(step.changes[0].lanes).toEqual([0, 2, 4, 6].map((lane) => ({ lane, before: "0x0000", after: "0x4040" })));
  expect(renderStep(step)).toBe(`   1  0x0  bfadd z0.h, z1.h, z2.h  IXC
        z0.h[0..7]  0 1 0 1 0 1 0 1
                 →  3 · 3 · 3 · 3 ·`);
});

test.each([
  ["nan", { "z1.h": [1, 1, "inf"], "z2.h": [1, 1, "-inf"] }, 2],
  ["infinity", { "z1.h": [1, "inf"] }, 1],
  ["overflow", { fpcr: "0xc00000", "z1.h": [1, 1, 1, 3e38], "z2.h": [3e38] }, 3],
  ["flush", { fpcr: "0x1", "z1.h": [1, "0x0001"] }, 1],
])("a run stops at the first %s", (condition, state, lane) => {
  const { outcome, steps, stop } = trace({ state }, ["bfmul z5.h, z5.h, z5.h", ADD, ADD], [condition]);
  expect([outcome, steps.length]).toEqual(["halted", 2]);
  expect(stop).toMatchObject({ condition, operation: "add", lane: { executed: { register: "z0", lane } } });
  expect(renderStop(stop)).toContain(`in step 2, in z0.h[${lane}] (add).`);
});

test("an underflow to a subnormal is no flush, and an unknown condition is refused", () => {
  const state = { "z1.h": ["0x0081"], "z2.h": [0.5] };
  expect(trace({ state }, ["bfmul z0.h, z1.h, z2.h"], ["flush"]).outcome).toBe("finished");
  expect(() => trace({}, [], ["overflw"])).toThrow(/cannot stop at "overflw".*overflow/);
});

test("in ZA, which raises no flags, a run stops at the step of a dot product that overflowed", () => {
  const state = { sm: true, za: true, "z0.h": [1, 1, 1, 3e38, 1, 1, 1, 1], "z1.h": [2], "p0.h": [1] };
  const { steps, stop } = trace({ state }, ["bfmopa za1.s, p0/m, p0/m, z0.h, z1.h"], ["overflow"]);
  expect(steps[0].flags).toEqual([]);
  expect(renderStop(stop, { za: "s" })).toContain("an overflow in step 1, in za1.s[1][0] (dotadd: second product).");
});

test("scalars, predicates and memory are traced, and a change of mode raises no flag", () => {
  const state = { x0: "0x1000", "z0.h": [1], "mem[0x1000]": "00".repeat(16) };
  const lines = ["mov x1, #3", "whilelt p0.h, xzr, x1", "st1h { z0.h }, p0, [x0]", "smstart sm"];
  const { steps } = trace({ state, svl: 256 }, lines);
  expect(steps[0].changes).toEqual([{ register: "x1", before: "0x0", after: "0x3" }]);
  expect(renderStep(steps[1])).toContain("p0.h  00000000 → 11100000");
  expect(steps[2].memory).toEqual([{ address: "0x1000", bytes: "803f803f803f" }]);
  expect(steps[3].flags).toEqual([]);
  expect(steps[3].changes.map(({ register }) => register)).toEqual(["sm", "fpsr", "z0", "p0"]);
});

test("an inactive lane is explained by the write before, or at its step as inactive", () => {
  const explain = (options) => {
    const machine = new Machine({ state: { "z1.h": [1], "p0.h": [1, 0] } });
    const watcher = new LaneWatcher(machine, "z0.h[1]", options);
    run(machine, ADD, "bfadd z0.h, p0/m, z0.h, z1.h");
    return watcher.explain();
  };
  expect(explain()).toMatchObject({ kind: "computed", instruction: { step: 1 } });
  expect(explain({ step: 2 })).toMatchObject({ kind: "inactive", executed: { text: "1" } });
});

const halve = defineOperation({
  name: "halve",
  operands: ["bf16"],
  result: "bf16",
  compute:
    ({ environment }) =>
    (bits) => {
      environment.flags |= 0x10;
      return bits - 0x80;
    },
});
const requires = { features: ["sve"], mode: modes.sveStreamingWithSme2 };
const outsider = definePlugin({
  name: "outsider",
  instructions: [
    defineInstruction({
      syntax: "halve <Zd>.h",
      encoding: "00000010 00000000 00000000 000 Zd:5",
      requires,
      bind: ({ Zd }, cpu) => lanewise(cpu, { to: z(Zd, "h"), value: halve(z(Zd, "h")) }),
    }),
    defineInstruction({
      syntax: "poke <Zd>.s",
      encoding: "00000010 00000000 00000000 001 Zd:5",
      requires,
      bind: ({ Zd }, cpu) => {
        const at = cpu.writeZ(Zd) >> 2;
        return () => {
          cpu.words[at] = 0x3f80_0000;
          cpu.words[cpu.fpsrIndex] |= 0x04;
        };
      },
    }),
  ],
});
const plugins = [...builtInPlugins, outsider];

test("an outsider's operation is shown with its operands, result and flags", () => {
  const machine = new Machine({ plugins, state: { "z3.h": [3] } });
  const watcher = new LaneWatcher(machine, "z3.h[9]");
  run(machine, "halve z3.h");
  expect(watcher.explain()).toMatchObject({
    calculations: [{ formula: "halve(3)", result: { text: "1.5" } }],
    sources: [{ register: "z3", lane: 9 }],
    flags: ["IXC"],
  });
});

test("an instruction that reports no lanes still has its changes and flags traced", () => {
  const { steps, stop, machine } = trace({ plugins, state: { fpsr: "0x14" } }, ["poke z1.s"], ["overflow"]);
  expect(steps[0].flags).toEqual(["OFC"]);
  expect(steps[0].changes[0]).toMatchObject({ size: "s", lanes: [{ lane: 0, after: "0x3f800000" }] });
  expect([stop.condition, machine.state.get("fpsr")]).toEqual(["overflow", 0x14n]);
});

test("a lane is explained by its last write, or at a step", () => {
  const explain = (lane, options) => {
    const machine = new Machine({ plugins, vl: 128, state: { "z1.h": [1], "z2.h": [2] } });
    const watcher = new LaneWatcher(machine, lane, options);
    run(machine, ADD, "bfmul z0.h, z0.h, z0.h", "poke z0.s");
    return watcher.explain();
  };
  expect(explain("z0.h[5]")).toMatchObject({ instruction: { step: 2 }, result: { text: "9" } });
  expect(explain("z0.h[5]", { step: 1 })).toMatchObject({ instruction: { text: ADD }, result: { text: "3" } });
  expect(explain("z0.h[1]")).toMatchObject({ kind: "written", instruction: { step: 3 }, executed: { text: "1" } });
  expect(renderExplanation(explain("z1.h[0]"))).toContain("No instruction of the run wrote this lane.");
  expect(() => explain("z0.h[5]", { step: 4 })).toThrow("the run has 3 steps");
  expect(() => explain("z0.h[999]")).toThrow("lanes run from 0 to");
  expect(() => explain("z0")).toThrow("names no lane");
});

test("changes are shown in the size that they were written with, and ZA as vectors or tiles", () => {
  const sizes = laneSizes(["bfdot z1.s, z2.h, z3.h", "mov z4.d, z1.d", "st1h { z1.h }, p0, [x0]", "ptrue p0.s"]);
  expect(sizes).toEqual({ z1: "s", z4: "s", p0: "s" });
  expect(Object.keys(laneSizes(["bfmax { z4.h - z7.h }, { z4.h - z7.h }, z0.h"])).sort()).toEqual([
    "z4",
    "z5",
    "z6",
    "z7",
  ]);
  const changes = { fpsr: "0x11", z1: "0000803f00000040000040400000c07f", p0: "1101", "za[5]": "0000c03f".repeat(4) };
  expect(renderChanges(changes, { sizes, za: "s" }).split("\n")).toEqual([
    "fpsr            0x11 (IOC IXC)",
    "z1.s[0..3]        1   2   3 nan",
    "p0.s            1110",
    "za1.s[1][0..3]  all 1.5",
  ]);
  const palette = { changed: (text) => `<${text}>` };
  expect(renderChanges({ "za[5]": "c03f".repeat(8) }, { lanes: "hex", palette })).toBe("za[5].h[0..7]  all <0x3fc0>");
});
