import { Machine } from "@bfsim/core";
import { InputError, isFault } from "@bfsim/state";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fixture, load } from "./fixture.js";

const BUILDS = [
  "whole.o",
  "kernel.o weigh.o",
  "weigh.o kernel.o",
  "kernel.o weigh.a",
  "whole.so",
  "kernel.apple.o weigh.apple.a",
  "kernel.apple.o weigh.a",
  "kernel.apple.s weigh.apple.a",
];

test.each(BUILDS)("%s gives the same bits", (files) => {
  const program = load(files);
  const out = new Float32Array(3);
  program.call("weighted", [Float32Array.of(1, 2, 3), out, 3]);
  expect(out).toEqual(Float32Array.of(1 / 45, 8 / 45, 36 / 45));
  const onStack = [{ i8: -1 }, { i16: 2 }, { i32: 3 }, { u8: 4 }, 5];
  expect(program.call("stacked", [1, 1, 1, 1, 1, 1, 1, 1, ...onStack]).i64).toBe(5_431_908n);
  expect(program.call("letter", [1, 2]).i32).toBe("r".charCodeAt(0));
  expect(program.undefinedSymbols).toEqual([]);
});

test("an archive is taken whole if it is the program", () => {
  expect(load("weigh.a").call("weigh", [{ f32: 3 }]).f32).toBe(9);
});

test("a source calls into an archive, and its faults keep their lines", () => {
  const source = "f: b weigh\ng: adrp x0, table; ldr s0, [x0, :lo12:table]\nstr s0, [x0, :lo12:table]";
  const program = new Machine().loadProgram(source, {
    file: "f.s",
    link: [{ file: "w.a", contents: fixture("weigh.a") }],
  });
  expect(program.call("f", [{ f32: 3 }]).f32).toBe(9);
  expect(() => program.call("g")).toThrow(/f\.s:3.*of w\.a\(weigh-with-a-long-name\.o\).*read-only/);
});

test.each([
  ["whole.o weigh.o", /"\w+" is defined in both whole.o and weigh.o/],
  ["kernel.o loading.elf", "loading.elf is an executable"],
])("%s is refused", (files, message) => {
  expect(() => load(files)).toThrow(message);
});

test("a universal file gives its arm64 part", () => {
  const part = fixture("loading.apple.o");
  const header = Buffer.alloc(48);
  for (const [at, value] of [0xcafebabe, 2, 0x1000007, 3, 0, 0, 0, 0x100000c, 0, 48, part.length, 0].entries())
    header.writeUInt32BE(value, 4 * at);
  expect(new Machine().loadProgram(Buffer.concat([header, part])).call("_constructed").i32).toBe(42);
});

test.each(["loading.o", "loading.so", "loading.elf", "loading.apple.o", "odd.o", "weigh.a", "weigh.apple.a"])(
  "a damaged %s runs, faults or is refused",
  (file) => {
    const whole = fixture(file);
    const machine = new Machine();
    // Most bytes of a linked file are padding.
    const places = [...whole.keys()].filter((at) => whole.subarray(Math.max(at - 7, 0), at + 1).some(Boolean));
    const edit = fc.tuple(fc.nat(places.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x80, 0xff)));
    const check = (edits, length) => {
      const bytes = Uint8Array.from(whole.subarray(0, length ?? whole.length));
      for (const [at, byte] of edits) bytes[places[at]] = byte;
      machine.state.reset();
      try {
        const program = file.endsWith(".a")
          ? machine.loadProgram(fixture("kernel.o"), { link: [bytes] })
          : machine.loadProgram(bytes);
        program.call(
          ["count", "thread_models", "letter"].find((name) => program.symbols.has(name)),
          [0, 0],
          { stepLimit: 200 },
        );
      } catch (error) {
        if (!(error instanceof InputError) && !isFault(error)) throw error;
      }
    };
    const lengths = fc.oneof(
      { weight: 9, arbitrary: fc.constant(undefined) },
      { weight: 1, arbitrary: fc.nat(whole.length) },
    );
    fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 5 }), lengths, check), {
      seed: 1,
      numRuns: Number(process.env.BFSIM_FUZZ_RUNS ?? 100),
    });
  },
);
