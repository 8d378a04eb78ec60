import { State } from "@bfsim/state";
import { describe, expect, test } from "vitest";
import {
  active,
  add,
  constant,
  copier,
  defineOperation,
  even,
  lanewise,
  mul,
  narrow,
  odd,
  pick,
  select,
  z,
  zaVectors,
} from "../src/index.js";

function stateWith(simd, registers) {
  const state = State.fromJSON({ vl: 256, svl: 128, ...registers });
  state.cpu.simd = simd;
  return state;
}

const ramp = Array.from({ length: 16 }, (_, lane) => lane + 1);

describe.each(["always", "never"])("with simd %s", (simd) => {
  test("sources are read before any lane is written, across segments too", () => {
    const state = stateWith(simd, { "z0.h": ramp, "z1.h": 100 });
    const reversed = pick(z(0, "h"), (lane) => 15 - lane);
    lanewise(state.cpu, [
      { to: z(0, "h"), value: add(reversed, z(1, "h")) },
      { to: z(1, "h"), value: z(0, "h") },
    ])();
    expect(state.lanes("z0.h")).toEqual(ramp.map((value) => 117 - value));
    expect(state.lanes("z1.h")).toEqual(ramp);
  });

  test("an inactive lane keeps its value and raises no flag", () => {
    const state = stateWith(simd, { "z0.h": 7, "z1.h": "1,0x7f81", "p0.h": "1,0" });
    lanewise(state.cpu, { to: z(0, "h"), value: add(z(1, "h"), z(1, "h")), when: active(0, "h") })();
    expect(state.lanes("z0.h").slice(0, 2)).toEqual([2, 7]);
    expect(state.get("fpsr")).toBe(0n);
  });

  test("the side that a selection passes over raises no flag", () => {
    const state = stateWith(simd, { "z1.h": "3,0x7f7f", "p0.h": "1,0" });
    const value = select(active(0, "h"), mul(z(1, "h"), z(1, "h")), constant("bf16", 0x3f80));
    lanewise(state.cpu, { to: z(0, "h"), value })();
    expect(state.lanes("z0.h").slice(0, 2)).toEqual([9, 1]);
    expect(state.get("fpsr")).toBe(0n);
  });

  test("lanes past the count raise no flag, and clearFrom zeroes the rest", () => {
    const state = stateWith(simd, { "z0.h": 7, "z1.s": "2,0x7f800001" });
    lanewise(state.cpu, { to: z(0, "h"), value: narrow(z(1, "s")), count: 1, clearFrom: 4 })();
    expect(state.lanes("z0.h")).toEqual([2, 7, ...Array(14).fill(0)]);
    expect(state.get("fpsr")).toBe(0n);
  });

  test("a ZA group follows its selector from one run to the next", () => {
    const state = stateWith(simd, { sm: true, za: true, "z0.h": 1 });
    const step = lanewise(
      state.cpu,
      zaVectors("h", 8, 3, 2).map((to) => ({ to, value: add(to, z(0, "h")) })),
    );
    for (const selector of [0, 0xffff_fffe, 8]) {
      state.set("w8", selector);
      step();
    }
    const firstLanes = Array.from({ length: 16 }, (_, vector) => state.lanes(`za[${vector}].h`)[0]);
    expect(firstLanes).toEqual([0, 1, 0, 2, 0, 0, 0, 0, 0, 1, 0, 2, 0, 0, 0, 0]);
  });

  test("a plugin's operation runs its own code, whatever its name", () => {
    const state = stateWith(simd, { "z1.h": "0x00ff,0x0f0f" });
    const xor = defineOperation({
      name: "add",
      operands: ["bf16", "bf16"],
      result: "bf16",
      compute: () => (a, b) => a ^ b,
    });
    lanewise(state.cpu, { to: even(z(0, "h")), value: xor(even(z(1, "h")), odd(z(1, "h"))) })();
    expect(state.bits("z0.h").slice(0, 2)).toEqual([0x0ff0, 0]);
  });

  test("copier copies just its size", () => {
    const state = stateWith(simd, { "z1.h": ramp });
    copier(state.cpu, 16)(state.cpu.writeZ(0), state.cpu.readZ(1));
    expect(state.lanes("z0.h")).toEqual(ramp.map((value) => (value > 8 ? 0 : value)));
  });
});

test("an observer gets each lane with the lanes that it came from", () => {
  const state = stateWith("always", { "z1.h": "1,256" });
  const events = [];
  state.cpu.observer = { lane: (event) => events.push(event) };
  lanewise(state.cpu, { to: z(0, "h"), value: add(even(z(1, "h")), odd(z(1, "h"))), count: 2 })();
  const source = (lane, bits) => ({ register: "z1", lane, format: "bf16", bits });
  expect(events[1]).toEqual({
    result: { register: "z0", lane: 1, format: "bf16", bits: 0x4380 },
    derivation: {
      operation: "add",
      operands: [source(2, 0x3f80), source(3, 0x4380)],
      format: "bf16",
      bits: 0x4380,
      flags: 0x10,
    },
  });
});

test("formats that do not match are refused", () => {
  expect(() => add(z(0, "h"), z(1, "s"))).toThrow("add takes (bf16, bf16), not (bf16, f32)");
  expect(() => lanewise(new State().cpu, { to: z(0, "h"), value: z(1, "s") })).toThrow("cannot put f32 in bf16 lanes");
});
