import { Machine } from "@bfsim/core";
import { describe, expect, test } from "vitest";
import { fixture, load } from "./fixture.js";

const ELF = ["loading.o", "loading.s", "loading.so", "loading.elf"];
const ALL = [...ELF, "loading.apple.o", "loading.apple.s"];

describe("constructors", () => {
  test.each(ALL)("of %s run once, before the first call, in order of priority", (file) => {
    const program = load(file);
    expect(["constructed", "order", "order"].map((name) => program.call(name).i32)).toEqual([42, 123, 123]);
  });

  const appending = (digit, section) => `
    .section ${section}, "aw"; .p2align 3; .quad append${digit}
    .text; append${digit}: adr x1, digits; ldr x0, [x1]; mov x2, #10; mul x0, x0, x2; add x0, x0, #${digit}; str x0, [x1]; ret\n`;
  const DIGITS = ".globl digits\nf: ldr x0, digits; ret; g: ret; .data; .p2align 3; digits: .quad 0\n";

  test("of a source run in the order of every kind of table", () => {
    const tables = [".init_array", ".ctors.65235", ".init_array.200", ".preinit_array"];
    const source = DIGITS + tables.map((table, at) => appending(4 - at, table)).join("");
    expect(new Machine().loadProgram(source).call("f").i32).toBe(1234);
  });

  test("leave the caller's registers alone, and are hidden from observers and the check for unwritten registers", () => {
    const seen = [];
    const machine = new Machine({ checkUnwritten: true, observer: { before: (event) => seen.push(event) } });
    const source = `${DIGITS}.section .init_array, "aw"; .quad wild; .text; wild: add x9, x10, x11; mov x3, #1; ret; h: mov x0, x9; ret`;
    const program = machine.loadProgram(source);
    machine.state.set("x3", 77);
    program.call("g");
    expect([machine.state.get("x3"), seen.length]).toEqual([77n, 1]);
    expect(() => program.call("h")).toThrow("reads x9, which nothing has written");
  });

  test("that fault are named, at every call", () => {
    const program = new Machine().loadProgram('f: ret; bad: ldr x0, [x0]; .section .init_array, "aw"; .quad bad');
    for (let round = 0; round < 2; round++)
      expect(() => program.call("f")).toThrow("(in a constructor, bad, <source>:1)");
  });
});

test.each(ELF)("an ifunc of %s is what its resolver chooses for the CPU", (file) => {
  const results = (cpu) => ["chosen", "through_ifunc"].map((name) => load(file, { cpu }).call(name).i32);
  expect([results("max"), results("apple-m4")]).toEqual([
    [2, 22],
    [1, 11],
  ]);
});

test("each model of thread-local storage finds the same variable", () => {
  expect(load("odd.o").call("thread_models").i32).toBe(20);
});

test.each(ALL)("thread-local variables of %s start with their values, and keep them", (file) => {
  const program = load(file);
  expect([program.call("count").i32, program.call("count").i32]).toEqual([41, 43]);
});

test.each(["loading.o", "loading.s", "loading.so", "loading.apple.o", "loading.apple.s"])(
  "the stack protector of %s works",
  (file) => {
    const program = load(file);
    expect(program.undefinedSymbols).toEqual([]);
    expect(program.call("protected_fill", [16]).i32).toBe(1);
    expect(() => program.call("protected_fill", [24])).toThrow(/called from protected_fill.*wrote past an array/);
  },
);

test("an agnostic function keeps ZA and ZT0, and runs with ZA off too", () => {
  const machine = new Machine({ state: { za: true, "za[5].b": [9], zt0: "07".repeat(64) } });
  const program = machine.loadProgram(fixture("sme.o"));
  program.call("agnostic");
  const { state } = machine;
  expect([state.za, state.bits("za[5].b")[63], state.bytes("zt0")[63], state.get("tpidr2_el0")]).toEqual([
    true,
    9,
    7,
    0n,
  ]);
  program.call("agnostic", [], { za: false });
  expect(state.za).toBe(false);
});

test.each([
  ["weak_call", 7n],
  ["weak_address", 0n],
  ["signed_move", -5n],
  ["relative_move", 11n],
])("%s gives %d", (name, value) => {
  expect(load("odd.o").call(name).i64).toBe(value);
});

test("a relocation that cannot be done matters only where it is reached", () => {
  const program = load("odd.o");
  expect([program.call("too_far", [0]).i32, program.call("bad_data", [0]).i32]).toEqual([0, 11]);
  expect(() => program.call("too_far", [1])).toThrow(/too_far\+0x4.*MOVW_UABS_G0 at \.text\+0x\w+: .* out of range/);
  expect(() => program.call("bad_data", [8])).toThrow(/type 580 \(pointer authentication\) at \.data\+0x8/);
});

test("relocations in a format that is not read are refused, not passed over", () => {
  const bytes = Buffer.from(fixture("odd.o"));
  const headers = Number(bytes.readBigUInt64LE(40));
  const rela = [...Array(bytes.readUInt16LE(60)).keys()].find((n) => bytes.readUInt32LE(headers + 64 * n + 4) === 4);
  bytes.writeUInt32LE(0x40000014, headers + 64 * rela + 4);
  expect(() => new Machine().loadProgram(bytes)).toThrow("CREL format");
});

test.each(ALL)("C++ functions of %s go by their plain names", (file) => {
  const program = load(file);
  expect(["kernels::scale", "scale", "_ZN7kernels5scaleEi"].map((name) => program.call(name, [2]).i32)).toEqual([
    6, 6, 6,
  ]);
  expect(() => program.call("shift")).toThrow(/several functions named "shift"; choose from _ZN7kernels5shiftE[il], /);
  expect(() => program.call("cale")).toThrow('no symbol "cale"');
});

test("a function for Apple's systems must leave X18 alone", () => {
  const program = new Machine().loadProgram(".subsections_via_symbols\n_f: mov x18, #1\nret");
  expect(() => program.call("f")).toThrow("x18 is reserved");
});
