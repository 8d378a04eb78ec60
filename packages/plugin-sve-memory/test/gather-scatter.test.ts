import { Machine } from "@bfsim/core";
import { expect, test } from "vitest";

/** Runs with eight halfwords at 0x1000, X0 at the fifth of them, and offsets or addresses in Z1. */
function prepare(size, z1, active = "1") {
  const state = { x0: "0x1008", z0: "0102030405060708090a0b0c0d0e0f10", [`p0.${size}`]: active };
  const machine = new Machine({ vl: 128, state });
  machine.state.setBits("z1.s", z1);
  machine.state.memory.map({ address: 0x1000n, contents: Int16Array.of(10, 11, 12, -13, 14, 15, 16, 17) });
  return {
    run: (text) => machine.run([machine.registry.parse(text)]),
    z0: () => [...Int32Array.from(machine.state.bits("z0.s"), Number)],
    memory: () => [...new Int16Array(machine.state.memory.read(0x1000n, 16).slice().buffer)],
  };
}

const MINUS_ONE = 0xffffffff;

test.each([
  ["ld1sh { z0.s }, p0/z, [x0, z1.s, sxtw #1]", "s", [3, MINUS_ONE, 0, 0], [17, -13, 14, 14]],
  ["ld1h { z0.s }, p0/z, [x0, z1.s, uxtw]", "s", [6, 4, 2, 0], [17, 16, 15, 14]],
  ["ld1h { z0.s }, p0/z, [z1.s, #2]", "s", [0x1000, 0x1004, 0x1002, 0xffe], [11, 0xfff3, 12, 10]],
  ["ld1sh { z0.d }, p0/z, [x0, z1.d, lsl #1]", "d", [MINUS_ONE, MINUS_ONE, 1, 0], [-13, -1, 15, 0]],
  ["ld1h { z0.d }, p0/z, [x0, z1.d, sxtw #1]", "d", [MINUS_ONE, 77, 1, 77], [0xfff3, 0, 15, 0]],
])("%s", (text, size, z1, expected) => {
  const { run, z0 } = prepare(size, z1);
  run(text);
  expect(z0()).toEqual(expected);
});

test("of lanes that scatter to one address the last wins, and an inactive lane never faults", () => {
  const { run, memory } = prepare("s", [1, 1, 999, MINUS_ONE], "1,1,0,1");
  run("st1h { z0.s }, p0, [x0, z1.s, sxtw #1]");
  expect(memory()).toEqual([10, 11, 12, 0x0e0d, 14, 0x0605, 16, 17]);
});

test.each(["st1h { z0.s }, p0", "ld1h { z0.s }, p0/z"])(
  "%s names the lane that faults, and changes nothing",
  (text) => {
    const { run, memory, z0 } = prepare("s", [0, 1, 4, 2]);
    const before = [memory(), z0()];
    expect(() => run(`${text}, [x0, z1.s, uxtw #1]`)).toThrow(/lane 2 cannot \w+ 0x1010/);
    expect([memory(), z0()]).toEqual(before);
  },
);
