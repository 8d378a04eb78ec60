import { Machine } from "@bfsim/core";
import unpredicated from "@bfsim/plugin-sve-unpredicated";
import { expect, test } from "vitest";

test("text and words run again and again on one machine", () => {
  const machine = new Machine({ vl: 128 });
  machine.state.setLanes("z1.h", [1.5, -2]);
  expect(machine.run("bfadd z0.h, z1.h, z1.h")).toBe("finished");
  expect(machine.run([0x65010000])).toBe("finished"); // bfadd z0.h, z0.h, z1.h
  machine.run("bfmul z0.h, z0.h, z1.h");
  expect(machine.state.lanes("z0.h")).toEqual([6.75, 12, 6.75, 12, 6.75, 12, 6.75, 12]);
});

test("a machine has only the plugins that it is given", () => {
  const machine = new Machine({ plugins: [unpredicated] });
  expect(machine.run("bfadd z0.h, z1.h, z2.h")).toBe("finished");
  expect(() => machine.run("nop")).toThrow('no plugin has an instruction "nop"');
});

test("the CPU decides what runs", () => {
  expect(() => new Machine({ cpu: "neoverse-v1" }).run("bfadd z0.h, z1.h, z2.h")).toThrow("FEAT_SVE_B16B16");
});

test("the bytes of a file are not taken for words", () => {
  expect(() => new Machine().run(Uint8Array.of(0x7f, 0x45, 0x4c, 0x46))).toThrow("loadProgram");
});
