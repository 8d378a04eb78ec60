import { inflateSync } from "node:zlib";
import { formatBacktrace, Symbols } from "@bfsim/backtrace";
import { Machine } from "@bfsim/core";
import { readElfSections } from "@bfsim/elf";
import { expect, test } from "vitest";
import { fixture, lineOf, start } from "../../checks/test/small.js";

const linesOf = (target, state, options) => formatBacktrace(new Symbols(() => target.images, options).backtrace(state));

function crash(name) {
  const process = start("null", { bytes: fixture(name) });
  process.run();
  return [process, process.processor.state];
}

const INNER = [
  `#0 fetch at small.c:${lineOf("fetch")} (inlined)`,
  `#1 sum at small.c:${lineOf("sum")}`,
  `#2 deep at small.c:${lineOf("deep")}, 2 times`,
];

test.each(["small.elf", "small-dwarf4.elf"])("%s unwinds through scalable frames with no frame pointer", (name) => {
  expect(linesOf(...crash(name), { inflate: inflateSync })).toEqual([...INNER, `#4 main at small.c:${lineOf("null")}`]);
});

test("an object's DWARF is relocated", () => {
  const machine = new Machine();
  const program = machine.loadProgram(fixture("small.o"));
  expect(() => program.call("deep", [null, 1, 1])).toThrow("cannot read 0x0");
  expect(linesOf(program, machine.state)).toEqual(INNER);
});

test("assembly with no call frame information is unwound by its prologues", () => {
  const machine = new Machine();
  const source =
    "f: str x30, [sp, #-32]!\nbl g\nret\ng: sub sp, sp, #48\nstp x19, x30, [sp, #16]\nloop: bl h\nret\nh: ldr x0, [x0]";
  const program = machine.loadProgram(source, { file: "k.s" });
  expect(() => program.call("f", [null])).toThrow("cannot read 0x0");
  expect(linesOf(program, machine.state)).toEqual(["#0 h at k.s:8", "#1 g at k.s:6", "#2 f at k.s:2"]);
});

test("what cannot be read is noted once, and the names remain", () => {
  const notes = [];
  const [first] = linesOf(...crash("small-dwarf4.elf"), { note: (text) => notes.push(text) });
  expect([first, notes]).toEqual([
    expect.stringMatching(/^#0 sum \(small\+0x/),
    [expect.stringContaining("compressed")],
  ]);
});

test("no damaged byte of DWARF stops a backtrace", () => {
  const [process, state] = crash("small.elf");
  const bytes = new Uint8Array(fixture("small.elf"));
  const images = [{ ...process.images[0], bytes }];
  for (const { name, contents } of readElfSections(bytes).sections) {
    for (let at = 0; /debug|eh_frame$/.test(name) && at < contents.length; at += 13) {
      contents[at] ^= 0xff;
      expect(linesOf({ images }, state)[0]).toMatch(/^#0 /);
      contents[at] ^= 0xff;
    }
  }
});

test.each([
  ["void ns::f<std::pair<int, int> >(int) const", "f", true],
  ["(anonymous namespace)::f(int)", "f", true],
  ["ns::f(int)", "ns::f", true],
  ["f.part.0", "f", true],
  ["ns::off(int)", "f", false],
  ["f::g()", "f", false],
])("%s is named %s: %s", (name, given, expected) => {
  expect(Symbols.isNamed(name, given)).toBe(expected);
});

test.each(["/work/k.o", "C:\\work\\k.o"])("a frame in %s is shown without the folder", (image) => {
  expect(formatBacktrace([{ address: 16n, name: "f", isInlined: false, image }])).toEqual(["#0 f (k.o+0x10)"]);
});
