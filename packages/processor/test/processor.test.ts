import { builtInPlugins, registryOf } from "@bfsim/core";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";
import { State } from "@bfsim/state";
import { afterEach, expect, test, vi } from "vitest";
import { Processor } from "../src/index.js";

function loaded(lines, json = {}, { registry = registryOf(), ...options } = {}) {
  const processor = new Processor(registry, new State(State.lengthsOf(json)), options);
  processor.state.assign(json);
  processor.load(lines.map((line) => (typeof line === "string" ? registry.parse(line) : line)));
  return processor;
}

function withInstruction(bind) {
  const custom = defineInstruction({
    syntax: "custom",
    encoding: "00000010 000000000000000000000000",
    requires: { features: [], mode: modes.any },
    bind,
  });
  return {
    registry: registryOf([...builtInPlugins, definePlugin({ name: "bfsim-plugin-custom", instructions: [custom] })]),
  };
}

const countdown = ["add x1, x1, #3", "subs x0, x0, #1", "b.ne #-8"];

afterEach(() => vi.unstubAllGlobals());

test("a hot loop takes exactly the steps asked for, in slices of any size", () => {
  const processor = loaded(countdown, { x0: 5000 });
  expect(processor.advance(7000)).toBe("paused");
  expect([processor.state.get("x1"), processor.state.get("x0"), processor.state.get("pc")]).toEqual([7002n, 2667n, 4n]);
  expect(processor.advance(8000)).toBe("finished");
  expect([processor.state.get("x1"), processor.steps, processor.branched]).toEqual([15000n, 15000, true]);
});

test("it runs the same where code may not be generated", () => {
  vi.stubGlobal(
    "Function",
    class {
      constructor() {
        throw new EvalError("refused");
      }
    },
  );
  const processor = loaded(countdown, { x0: 1000 });
  processor.resume();
  vi.unstubAllGlobals();
  expect(processor.state.get("x1")).toBe(3000n);
});

test("a fault in a hot loop keeps what came before, and leaves the PC at the instruction", () => {
  const processor = loaded(["add x2, x2, #1", "ldrb w1, [x0], #1", "b #-8"], {
    x0: 0x100,
    "mem[0x100]": "00".repeat(1000),
  });
  expect(() => processor.resume()).toThrow("ldrb w1, [x0], #1 at 0x4: cannot read 0x4e8");
  expect([processor.state.get("x2"), processor.state.get("x0"), processor.state.get("pc"), processor.steps]).toEqual([
    1001n,
    0x4e8n,
    4n,
    3001,
  ]);
});

test("an endless loop ends at the step limit", () => {
  expect(() => loaded(["b #0"]).resume({ stepLimit: 100_000 })).toThrow(
    expect.objectContaining({ kind: "step-limit" }),
  );
});

test("an unknown word faults with its word and address", () => {
  expect(() => loaded(["nop", 0x65038020], { pc: 0x40 }).resume()).toThrow(
    ".inst 0x65038020 at 0x44: no plugin has this instruction",
  );
});

test("a change of FPCR within a hot loop takes effect at once", () => {
  const loop = [
    "msr fpcr, x3",
    "bfadd z0.h, z1.h, z2.h",
    "msr fpcr, xzr",
    "bfadd z3.h, z1.h, z2.h",
    "subs x0, x0, #1",
    "b.ne #-20",
  ];
  const processor = loaded(loop, { x0: 500, x3: 0x40_0000, "z1.h": 256, "z2.h": 0.5 });
  processor.resume();
  expect([processor.state.lanes("z0.h")[0], processor.state.lanes("z3.h")[0]]).toEqual([258, 256]);
});

test("a store to executable memory changes the code that runs", () => {
  const registry = registryOf();
  const code = Uint32Array.from(["add x1, x1, #1", "str w2, [x3]", "subs x0, x0, #1", "b.ne #-12"], (line) =>
    registry.parse(line),
  );
  const processor = new Processor(registry, State.fromJSON({ x0: 3, x2: registry.parse("add x1, x1, #100") }));
  processor.state.memory.map({ address: 0n, contents: code, permissions: "rwx" });
  processor.exitAddress = 16n;
  processor.resume();
  expect(processor.state.get("x1")).toBe(201n);
});

test("bound code follows its state to a larger arena", () => {
  const processor = loaded(countdown, { x0: 1000 });
  processor.advance(1500);
  processor.state.memory.map({ address: 1n << 32n, size: 4 << 20 });
  processor.resume();
  expect(processor.state.get("x1")).toBe(3000n);
});

test("a prefix constrains the next instruction across a pause too", () => {
  const processor = loaded(["movprfx z0, z1", "bfadd z2.h, p0/m, z2.h, z3.h"], { "z1.h": 1 });
  processor.step();
  expect(() => processor.step()).toThrow(expect.objectContaining({ kind: "unpredictable" }));
  expect([processor.state.lanes("z0.h")[0], processor.state.get("pc")]).toEqual([1, 4n]);
});

test("reading what nothing has written can be a fault", () => {
  const run = (lines, json) => () => loaded(lines, json, { checkUnwritten: true }).resume();
  expect(run(["bfadd z0.h, z1.h, z1.h", "bfadd z0.h, z0.h, z2.h"], { "z1.h": 0 })).toThrow(
    "at 0x4: reads z2, which nothing has written",
  );
  const za = { sm: true, za: true, x8: 1, "z0.h": 0, "z1.h": 0, "za[1].h": 0 };
  expect(run(["bfadd za.h[w8, 0], {z0.h, z1.h}"], za)).toThrow("reads za[33], which nothing has written");
});

test("an observer sees each instruction, and can halt the run", () => {
  const processor = loaded(countdown, { x0: 9 });
  const seen = [];
  processor.observer = {
    register: (...use) => seen.push(use.join(" ")),
    after: ({ address }) => address === 4n && processor.halt(),
  };
  expect(processor.resume()).toBe("halted");
  expect(seen).toEqual(["read x1", "write x1", "read x0", "write x0"]);
  expect(processor.state.get("pc")).toBe(8n);
});

test("a word is bound once for a configuration, and every step runs", () => {
  const step = vi.fn();
  const bind = vi.fn(() => () => step());
  const processor = loaded(["custom", "custom", "subs x0, x0, #1", "b.ne #-12"], { x0: 300 }, withInstruction(bind));
  const { cpu } = processor.state;
  const { moves } = cpu;
  processor.resume();
  // Earlier tests may have left the shared arena too full for the compiler, and a state that moves is bound again.
  expect([bind.mock.calls.length, step.mock.calls.length]).toEqual([1 + cpu.moves - moves, 600]);
});

test("a plugin that throws is named", () => {
  const fail = () => {
    throw new TypeError("oops");
  };
  for (const bind of [fail, () => fail]) {
    expect(() => loaded(["custom"], {}, withInstruction(bind)).resume()).toThrow(
      '"custom" of bfsim-plugin-custom threw: oops',
    );
  }
});
