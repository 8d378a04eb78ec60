import { Machine } from "@bfsim/core";
import { expect, test } from "vitest";

const HELLO = `
  .data
text: .ascii "hi"
  .text
_start:
  mov x0, #2; adr x1, text; mov x2, #2; mov x8, #64; svc #0
  add x0, x0, #0x101; mov x8, #94; svc #0`;

function changes(source, state = {}, options = {}) {
  const machine = new Machine({ state, ...options });
  const before = machine.state.snapshot();
  machine.run(source);
  return machine.state.changesSince(before);
}

test("a program writes, and exits with the low byte of its status", () => {
  const written = [];
  const program = new Machine().loadProgram(HELLO, {
    write: (bytes, descriptor) => written.push([...bytes], descriptor),
  });
  expect([program.kind, program.run(), written]).toEqual(["executable", 3, [[104, 105], 2]]);
});

test("what the write callback throws comes out as it is", () => {
  const error = new Error("closed");
  const write = () => {
    throw error;
  };
  expect(() => new Machine().loadProgram(HELLO, { write }).run()).toThrow(error);
});

test.each([
  ["mov x8, #56; svc #0", "system-call", "system call 56 is not supported"],
  ["mov x8, #64; mov x0, #3; svc #0", "system-call", "file descriptor 3"],
  ["svc #0x80", "system-call", '"svc #0"'],
  [HELLO, "system-call", '"write" option'],
  ["_start: nop", "memory", "must end with the exit system call"],
  ["br x0", "memory", "no code is mapped here"],
  ["blr x0; ret", "memory", "no code is mapped here"],
  ["mov x0, #64; br x0", "memory", "no code is mapped here"],
  ["l: adr x0, l; str w0, [x0]", "memory", "read-only"],
  ["nop\nl: nop\n.inst 0xffffffff", "undefined", ".inst 0xffffffff at 0x400008 (l+0x4, k.s:3): no plugin has"],
  ["b .", "step-limit", "after 1000 steps"],
])("%j faults", (source, kind, message) => {
  expect(() => new Machine().run(source, { file: "k.s", stepLimit: 1000 })).toThrow(
    expect.objectContaining({ kind, message: expect.stringContaining(message) }),
  );
});

test.each([
  ["", {}],
  ["mov x0, #1", { x0: "0x1" }],
  ["mov x0, #1; ret; mov x0, #2", { x0: "0x1" }],
  ["ldr x0, =0x123456789", { x0: "0x123456789" }],
  ["n: .word 7; ldr w0, n", { x0: "0x7" }],
  [".word 0xd2800020; nop", { x0: "0x1" }],
  ["str x30, [sp, #-16]!; bl f; ldr x30, [sp], #16; ret; f: mov x0, #1; ret", { x0: "0x1" }],
])("the snippet %j shows only its own changes", (source, expected) => {
  expect(changes(source)).toEqual(expected);
  expect(changes(source, {}, { checkUnwritten: true })).toEqual(expected);
});

test("a snippet keeps the stack pointer, link register and memory that it is given", () => {
  const state = { sp: "0x400000", x30: "0x1234", "mem[0x400000]": "2a00000000000000" };
  expect(changes("ldr x0, [sp]; mov x1, x30; ret", state)).toEqual({ x0: "0x2a", x1: "0x1234" });
});

test("snippets follow one another on one machine, and leave nothing mapped", () => {
  const machine = new Machine();
  machine.run("mov x0, #5; bl 1f; 1: str x0, [sp, #-16]!");
  machine.run("nop; nop; ldr x1, [sp], #16; ret");
  expect([machine.state.get("x1"), machine.state.memory.regions]).toEqual([5n, []]);
});

test("a run goes on in slices, with one step limit for all", () => {
  const program = new Machine().loadProgram("mov x0, #3; 1: subs x0, x0, #1; bne 1b");
  const run = program.start({ stepLimit: 7 });
  expect([run.advance(6), run.result, run.advance(1), run.result]).toEqual(["paused", undefined, "finished", 0]);
  const limited = program.start({ stepLimit: 6 });
  limited.advance(4);
  expect(() => limited.advance(4)).toThrow("after 6 steps");
  expect(() => limited.advance()).toThrow("faulted or was cancelled");
});

test("an observer can halt a run, which then goes on", () => {
  const machine = new Machine({ observer: { after: () => machine.halt() } });
  const run = machine.loadProgram("nop; nop").start();
  expect([run.advance(), run.advance()]).toEqual(["halted", "finished"]);
});

test("unknown words are listed, and data is not", () => {
  const program = new Machine().loadProgram("f: nop\n.word 0xffffffff\n.inst 0xfffffffe", { file: "k.s" });
  expect(program.unknownWords()).toEqual([{ address: 0x400008n, word: 0xfffffffe, place: "f+0x8, k.s:3" }]);
});

test("programs share a machine until they are unloaded", () => {
  const machine = new Machine();
  const [one, two] = [1, 2].map((n) => machine.loadProgram(`f: mov x0, #${n}; ret`));
  expect([one.call("f").i32, two.call("f").i32]).toEqual([1, 2]);
  one.unload();
  expect(two.call("f").i32).toBe(2);
  expect(() => one.call("f")).toThrow("no longer loaded");
});
