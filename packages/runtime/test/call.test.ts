import { BFloat16Array } from "@bfsim/bfloat16";
import { Machine } from "@bfsim/core";
import { expect, test } from "vitest";

const load = (body, options?) => new Machine(options).loadProgram(`f: ${body}`, { file: "k.s" });

function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

test("integers and floats take their own registers, and then the stack", () => {
  const program = load(`stp x6, x7, [x0]; str d7, [x0, #16]
    ldp x1, x2, [sp]; stp x1, x2, [x0, #24]; ldr x1, [sp, #16]; str x1, [x0, #40]; mov x0, sp; ret`);
  const out = new BigInt64Array(6);
  const floats = Array.from({ length: 8 }, (_, n) => ({ f64Bits: 100 + n }));
  const { u64 } = program.call("f", [
    out,
    ...floats,
    1,
    2,
    3,
    4,
    null,
    -6,
    { i8: -7 },
    2n ** 62n,
    { f32: 1 },
    { u16: 9 },
  ]);
  expect([...out]).toEqual([-6n, -7n, 107n, 2n ** 62n, 0x3f800000n, 9n]);
  expect(u64 % 16n).toBe(0n);
});

test("results come as each type", () => {
  const program = load("ret");
  expect(program.call("f", [-2, { bf16: 1.5 }])).toMatchObject({ i32: -2, i64: -2n, u64: 2n ** 64n - 2n, bf16: 1.5 });
  expect(program.call("f", [{ f32: 0.1 }]).f32).toBe(Math.fround(0.1));
  expect(program.call("f", [{ f64: 0.1 }]).f64).toBe(0.1);
});

test("a struct is laid out as C does", () => {
  const program = load(
    "ldr x1, [x0, #8]; ldr x1, [x1]; ldrh w2, [x0, #18]; strh w2, [x1]; ldr s0, [x0, #20]; ldrb w0, [x0]; ret",
  );
  const out = new BFloat16Array(1);
  const struct = { flag: { u8: 7 }, rows: { struct: [out] }, pad: { i8: 0 }, value: { bf16: -3 }, scale: { f32: 2.5 } };
  expect(program.call("f", [{ struct }])).toMatchObject({ i32: 7, f32: 2.5 });
  expect(out[0]).toBe(-3);
});

test("one byte outside an array faults under its name, even where another view adjoins", () => {
  const program = load("ldrb w0, [x0, x1]; ret");
  const bytes = new Uint8Array(10);
  const call = (first, offset) => () => program.call("f", [first, offset, bytes.subarray(5)]);
  expect(call(bytes.subarray(0, 5), 4)).not.toThrow();
  expect(call(bytes.subarray(0, 5), 5)).toThrow(/\(f, k.s:1\).*1 byte past the end of argument 1 \(5 bytes/);
  expect(call({ array: new Uint8Array(2), name: "lhs" }, -1)).toThrow("1 byte before the start of lhs");
});

test("overlapping views alias, and a read-only array cannot be written", () => {
  const program = load("mov w2, #9; strb w2, [x0, #2]; ldrb w0, [x1]; ret");
  const bytes = new Uint8Array(8);
  expect(program.call("f", [bytes.subarray(1, 6), bytes.subarray(3)]).i32).toBe(9);
  expect([...bytes]).toEqual([0, 0, 0, 9, 0, 0, 0, 0]);
  expect(() => program.call("f", [{ array: bytes, readOnly: true }])).toThrow("which is read-only");
});

test.each([
  ["mov x19, #0", ["x19"]],
  ["mov x29, sp; fmov d15, xzr", ["x29", "d15"]],
  ["sub sp, sp, #16", ["sp"]],
  ["smstart", ["d8", "d9", "d10", "d11", "d12", "d13", "d14", "d15", "sm"]],
])("a function that does %j is reported", (body, changed) => {
  const error = thrown(() => load(`${body}; mov x0, #5; ret`).call("f"));
  expect(error).toMatchObject({ name: "CallingConventionError", changed, result: { i32: 5 } });
});

test("entry modes hold for one call", () => {
  const program = load("mrs x0, svcr; ret");
  const modes = [{ streaming: true }, { za: true }, { streaming: true, za: true }, {}];
  expect(modes.map((options) => program.call("f", [], options).i32)).toEqual([1, 2, 3, 0]);
});

test("arguments and callee-saved registers count as written, and no others", () => {
  const call = (body) => () => load(`${body}; ret`, { checkUnwritten: true }).call("f", [1]);
  expect(call("stp x19, x29, [sp, #-32]!; stp d8, d15, [sp, #16]; add sp, sp, #32; add x0, x0, x0")).not.toThrow();
  expect(call("add x0, x0, x1")).toThrow("reads x1, which nothing has written");
});

test("a call finds unwritten what an earlier one wrote, but not what was set since", () => {
  const machine = new Machine({ checkUnwritten: true });
  const program = machine.loadProgram("f: add x0, x0, x1; ret; g: ptrue p1.b; ret; h: mov p0.b, p1.b; ret");
  for (let round = 0; round < 100; round++) expect(program.call("f", [1, 2]).i32).toBe(3);
  expect(() => program.call("f", [1])).toThrow("reads x1, which nothing has written");
  machine.state.set("x1", 5);
  expect(program.call("f", [1]).i32).toBe(6);
  program.call("g");
  expect(() => program.call("h")).toThrow("reads p1, which nothing has written");
});

test("repeated calls, faults among them, neither leak nor bind again", () => {
  const machine = new Machine();
  const program = machine.loadProgram("f: ldr x2, [x0]; str x2, [x1]; ret");
  const arrays = [new Uint8Array(1 << 16), new Uint8Array(1 << 16)];
  const footprint = () => [machine.state.memory.regions, machine.state.cpu.moves, machine.state.memory.codeChanges];
  program.call("f", arrays);
  const before = footprint();
  for (let round = 0; round < 300; round++) {
    program.call("f", arrays);
    expect(() => program.call("f", [arrays[0], null])).toThrow("cannot write 0x0");
  }
  expect(footprint()).toEqual(before);
});

test.each([
  [1.5, "is no integer; write { f32: 1.5 }"],
  [2 ** 60, "use a bigint"],
  [[1, 2], "not a plain array"],
  [undefined, "not undefined"],
  [{ u8: 256 }, "does not fit in 8 bits"],
  [{ array: new Uint8Array(1), readonly: true }, 'did you mean "readOnly"'],
  [{ struct: { b: 1, 0: 2 } }, 'a field named "0" loses its place'],
  [{ struct: new Map([["a", 1]]) }, "a plain object or a plain array"],
  [{ array: new Uint8Array(1), slack: -1 }, "slack is a number of bytes"],
  [{ struct: { n: "4" } }, "argument 1.n: expected an integer"],
])("the argument %j is refused", (argument, message) => {
  expect(() => load("ret").call("f", [argument])).toThrow(message);
});

test("a missing function, and one that exits, are named", () => {
  const program = load("mov x8, #93; mov x0, #3; svc #0\ngemm: ret");
  expect(() => program.call("gemn")).toThrow('k.s has no symbol "gemn"; did you mean "gemm"?');
  expect(() => program.call("f")).toThrow("f exits with status 3 instead of returning");
});

test("the supplied memory routines work, and fault at the exact byte with nothing written", () => {
  const program = load("b memmove\nset: b memset\nfind: b __arm_sc_memchr");
  const bytes = Uint8Array.of(1, 2, 3, 4, 5);
  program.call("f", [bytes.subarray(1), bytes, 3]);
  program.call("set", [bytes, 0x107, 1]);
  expect([...bytes]).toEqual([7, 1, 2, 3, 5]);
  expect(program.call("find", [bytes, 3, 1000]).u64 & 0xffn).toBe(3n);
  expect(program.call("find", [bytes, 9, 5]).u64).toBe(0n);
  expect(program.call("f", [null, null, 0]).u64).toBe(0n);
  expect(() => program.call("set", [bytes, 0, -1])).toThrow(/memset.*1 byte past the end of argument 1/);
  expect(() => program.call("f", [bytes, new Uint8Array(4), 5])).toThrow("1 byte past the end of argument 2");
  expect([...bytes]).toEqual([7, 1, 2, 3, 5]);
});

test("the SME routines report the state, and save and restore ZA", () => {
  const machine = new Machine({ vl: 256, svl: 128 });
  const program = machine.loadProgram(`state: b __arm_sme_state
    vg: b __arm_get_current_vg
    disable: msr tpidr2_el0, x0; b __arm_za_disable
    restore: b __arm_tpidr2_restore`);
  expect(program.call("state", [], { za: true }).u64).toBe(0xc000000000000002n);
  expect([false, true].map((streaming) => program.call("vg", [], { streaming }).i32)).toEqual([4, 2]);

  const saved = new Uint8Array(32);
  const block = { struct: [saved, 2] };
  machine.state.za = true;
  machine.state.setBits("za[1].b", [5]);
  program.call("disable", [block]);
  expect([saved[15], saved[16], machine.state.za, machine.state.get("tpidr2_el0")]).toEqual([0, 5, false, 0n]);
  program.call("restore", [block], { za: true });
  expect(machine.state.bits("za[1].b")).toEqual(new Array(16).fill(5));
});

test("an undefined symbol is named when it is reached, and harmless until then", () => {
  const program = load(
    "cbz x0, 1f; ret\n1: bl fprintf\ng: adrp x0, :got:stderr; ldr x0, [x0, :got_lo12:stderr]; ldr x0, [x0]",
  );
  expect(program.undefinedSymbols).toEqual(["fprintf", "stderr"]);
  expect(program.call("f", [1]).i32).toBe(1);
  expect(() => program.call("f", [0])).toThrow('called from f+0x8, k.s:2): the symbol "fprintf" is not defined');
  expect(() => program.call("g")).toThrow('the symbol "stderr" is not defined');
});

test("slack can be read, as zeros, and not written", () => {
  const program = load("ldr x0, [x0, x1]; ret; g: strb wzr, [x0, x1]; ret");
  const buffer = { array: Uint8Array.of(1, 2), name: "lhs", slack: 6 };
  expect(program.call("f", [buffer, 0]).u64).toBe(0x201n);
  expect(() => program.call("f", [buffer, 1])).toThrow("1 byte past the end of the slack of lhs");
  expect(() => program.call("g", [buffer, 2])).toThrow(/in the slack of lhs.*read-only/);
});

test.each([
  ["mov x18, #0", "apple-m4", ["x18"]],
  ["smstart za", "max", ["za"]],
  ["mov x0, #0xc00000; msr fpcr, x0; mov x18, #0", "max", ["fpcr"]],
])("a function that does %j on %s is reported only under checkCalls", (body, cpu, changed) => {
  const call = (options) => load(`${body}; ret`, { cpu }).call("f", [], options);
  expect(() => call({})).not.toThrow();
  expect(thrown(() => call({ checkCalls: true }))).toMatchObject({ name: "CallingConventionError", changed });
});

test("saving the registers that the vector convention asks for is no use of them", () => {
  const saved = (file, first, last) => Array.from({ length: last - first + 1 }, (_, at) => `${file}${first + at}`);
  const each = (op) =>
    [...saved("p", 4, 15), ...saved("z", 8, 23)].map((name, at) => `${op} ${name}, [sp, #${at}, mul vl]`);
  const frame = (body) =>
    ["addvl sp, sp, #-28", ...each("str"), body, ...each("ldr"), "addvl sp, sp, #28", "ret"].join("\n");
  const call = (body) => () => load(frame(body), { checkUnwritten: true }).call("f");
  expect(call("ptrue p4.b")).not.toThrow();
  expect(call("mov z0.d, z16.d")).toThrow("reads z16, which nothing has written");
});
