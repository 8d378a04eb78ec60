// The compiler masks a dot product's factors at once where one predicate governs them all, and only there.
import { deinterleave, dotAdd, p, select, set, z } from "@bfsim/behaviour";
import { Machine } from "@bfsim/core";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";
import { expect, test } from "vitest";

const BITS = { p1: [0x5a, 0xc3], p2: [0x96, 0x0f], z1: [0xe1, 0x3c] };
const FACTORS = Array.from({ length: 16 }, (_, at) => 7 * at + 3);
const truthsOf = (name) => (name[0] === "p" ? p(Number(name[1]), "u8") : z(Number(name[1]), "bool"));

test.each([
  [["p1", "p1", "p1", "p1"]],
  [["p1", "p2", "p1", "p2"]],
  [["p1", "z1", "p1", "z1"]],
  [["z1", "z1", "p1", "p1"]],
])("factors under %j", (names) => {
  const instruction = defineInstruction({
    syntax: "probe",
    encoding: "0".repeat(32),
    requires: { features: [], mode: modes.any },
    behaviour() {
      const factors = deinterleave(z(2, "u8"), 4);
      const masked = factors.map((factor, way) => select(deinterleave(truthsOf(names[way]), 4)[way], factor, 0));
      return set(z(0, "u32"), dotAdd(z(0, "u32"), masked, factors));
    },
  });
  const plugins = [definePlugin({ name: "probe", instructions: [instruction] })];
  const expected = [0, 0, 0, 0];
  for (const [at, factor] of FACTORS.entries()) {
    if ((BITS[names[at % 4]][at >> 3] >> (at & 7)) & 1) expected[at >> 2] += factor * factor;
  }
  for (const simd of ["never", "always"]) {
    const machine = new Machine({ vl: 128, plugins, simd });
    const { state } = machine;
    state.setBytes("p1", Uint8Array.from(BITS.p1));
    state.setBytes("p2", Uint8Array.from(BITS.p2));
    state.setBytes(
      "z1",
      Uint8Array.from({ length: 16 }, (_, at) => BITS.z1[at] ?? 0),
    );
    state.setBytes("z2", Uint8Array.from(FACTORS));
    machine.run([0]);
    expect([...new Uint32Array(state.bytes("z0").buffer)], simd).toEqual(expected);
  }
});
