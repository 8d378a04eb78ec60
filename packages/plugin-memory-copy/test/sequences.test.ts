import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-memory-copy";
import { describe, expect, test } from "vitest";

const plugins = [plugin];
const BASE = 0x1_0000;
const SIZE = 0x8000;
const BYTES = Uint8Array.from({ length: SIZE }, (_, at) => at % 251);

const stages = (stem, operands) => ["p", "m", "e"].map((stage) => `${stem}${stage} ${operands}`);
const MOVE = stages("cpy", "[x0]!, [x1]!, x2!");
const COPY = stages("cpyf", "[x0]!, [x1]!, x2!");
const FILL = stages("set", "[x0]!, x2!, x1");

// An observer of memory, and a range that crosses from one region to the next, each rule out work in place.
describe.each([
  ["in one region", [0], undefined],
  ["across regions", [0, 0x2800], undefined],
  ["observed", [0], { memory() {} }],
])("%s", (_, starts, observer) => {
  function prepare(x0, x1, x2) {
    const machine = new Machine({ plugins, observer });
    const { state } = machine;
    for (const [at, start] of starts.entries()) {
      state.memory.map({
        address: BigInt(BASE + start),
        contents: BYTES.slice(start, starts[at + 1]),
        name: `part${at}`,
      });
    }
    for (const [name, value] of Object.entries({ x0, x1, x2, nzcv: 0xf000_0000 })) state.set(name, value);
    return {
      run: (lines) => machine.run(lines.map((line) => machine.registry.parse(line))),
      registers: () => ["x0", "x1", "x2", "nzcv"].map((name) => Number(state.get(name))),
      firstDifference: (expected) =>
        state.memory.read(BigInt(BASE), SIZE).findIndex((byte, at) => byte !== expected[at]),
    };
  }

  describe.each([0, 1, 100, 4096, 13_000])("%i bytes", (size) => {
    test.each([
      ["down", MOVE, 0xff0, 0xff3],
      ["down, forward only", COPY, 0xff0, 0xff3],
      ["apart", MOVE, 0x4001, 0x20],
      ["apart, forward only", COPY, 0x4001, 0x20],
      ["up", MOVE, 0xff3, 0xff0],
    ])("are copied %s", (way, lines, to, from) => {
      const { run, registers, firstDifference } = prepare(BASE + to, BASE + from, size);
      run(lines);
      expect(firstDifference(BYTES.slice().copyWithin(to, from, from + size))).toBe(-1);
      const moved = way === "up" && size > to - from ? 0 : size;
      expect(registers()).toEqual([BASE + to + moved, BASE + from + moved, 0, 0]);
    });

    test("are set", () => {
      const { run, registers, firstDifference } = prepare(BASE + 0xff0, 0x1fe, size);
      run(FILL);
      expect(firstDifference(BYTES.slice().fill(0xfe, 0xff0, 0xff0 + size))).toBe(-1);
      expect(registers()).toEqual([BASE + 0xff0 + size, 0x1fe, 0, 0]);
    });
  });

  test.each([0x3000, 2n ** 64n - 1n])("the stage that would pass the end faults, and writes nothing (%s)", (size) => {
    const { run, firstDifference } = prepare(BASE + 0x6000, 0xff, size);
    expect(() => run(FILL)).toThrow(/setm .*cannot write 0x18000/);
    expect(firstDifference(BYTES.slice().fill(0xff, 0x6000, 0x7000))).toBe(-1);
  });

  test("a stage out of its turn is unpredictable", () => {
    const unpredictable = expect.objectContaining({ kind: "unpredictable" });
    expect(() => prepare(BASE, BASE, 8).run([MOVE[1]])).toThrow(unpredictable);
    expect(() => prepare(BASE, 0, 0x3000).run([FILL[0], FILL[2]])).toThrow(unpredictable);
  });
});
