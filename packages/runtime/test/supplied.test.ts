import { Machine } from "@bfsim/core";
import { expect, test } from "vitest";

const NAMES =
  "malloc calloc realloc free aligned_alloc posix_memalign _Znwm _ZdlPv abort __assert_fail __assert_rtn memcmp strlen strnlen strcmp strncmp strchr strrchr strchrnul stpcpy strspn strcspn memset_pattern4 __memcpy_chk";
const SOURCE = `${NAMES.replace(/\S+/g, "call_$&: b $&\n")}
  read: ldrb w0, [x0, x1]; ret
  write: strb w2, [x0, x1]; ret`;

function library(machine = new Machine()) {
  const program = machine.loadProgram(SOURCE);
  return (name, ...args) => program.call(program.symbols.has(name) ? name : `call_${name}`, args).u64;
}

const text = (string) => new TextEncoder().encode(`${string}\0`);

test("a block is exact to the byte, lasts between calls, and faults once it is freed", () => {
  const call = library();
  const block = call("malloc", 5);
  call("write", block, 4, 9);
  expect([block % 16n, call("read", block, 4)]).toEqual([0n, 9n]);
  expect(() => call("read", block, 5)).toThrow("1 byte past the end of a block from malloc (5 bytes");
  const moved = call("realloc", block, 6);
  expect(call("read", moved, 4)).toBe(9n);
  expect(() => call("read", block, 0)).toThrow("it is in a block that was freed (5 bytes");
  expect(() => call("free", block)).toThrow("already freed");
  expect(() => call("free", moved + 1n)).toThrow("not the start of a block");
  call("free", null);
  call("_ZdlPv", call("_Znwm", 0));
});

test("allocation aligns, and fails as C says", () => {
  const call = library();
  call("malloc", 1);
  expect(call("aligned_alloc", 4096, 1) % 4096n).toBe(0n);
  expect([call("malloc", -1), call("calloc", 2n ** 63n, 2), call("aligned_alloc", 3, 1)]).toEqual([0n, 0n, 0n]);
  const pointer = new BigUint64Array(1);
  expect([call("posix_memalign", pointer, 4, 1), call("posix_memalign", pointer, 256, 1)]).toEqual([22n, 0n]);
  expect([pointer[0] % 256n, call("read", pointer[0], 0)]).toEqual([0n, 0n]);
  expect(() => call("_Znwm", -1)).toThrow("there is no room");
});

test("unloading frees the heap and the stack", () => {
  const machine = new Machine();
  const program = machine.loadProgram("f: b malloc");
  program.call("f", [1 << 20]);
  program.unload();
  expect(machine.state.memory.regions).toEqual([]);
});

test("abort and a failed assertion say what happened", () => {
  const call = library();
  const [expression, file, within] = ["n > 0", "k.c", "gemm"].map(text);
  const message = 'k.c:12: gemm: the assertion "n > 0" failed';
  expect(() => call("abort")).toThrow("the program called abort");
  expect(() => call("__assert_fail", expression, file, 12, within)).toThrow(message);
  expect(() => call("__assert_rtn", within, file, 12, expression)).toThrow(message);
});

test("the routines on bytes", () => {
  const call = library();
  const bytes = new Uint8Array(6);
  call("memset_pattern4", bytes, Uint8Array.of(1, 2, 3, 4), 6);
  expect([...bytes]).toEqual([1, 2, 3, 4, 1, 2]);
  expect([call("strlen", text("four")), call("memcmp", text("ab"), text("ad"), 1)]).toEqual([4n, 0n]);
  expect(BigInt.asIntN(32, call("memcmp", text("ab"), text("ad"), 2))).toBeLessThan(0n);
  expect(() => call("__memcpy_chk", bytes, text("abcde"), 5, 4)).toThrow("5 bytes do not fit");
});

test("the routines on strings read no further than they must", () => {
  const call = library();
  const hello = text("hello");
  const start = call("strchr", hello, 0x68);
  const places = ["strchr", "strrchr", "strchrnul"].map((name) =>
    [0x6c, 0, 0x7a].map((byte) => call(name, hello, byte)),
  );
  expect(places).toEqual([
    [start + 2n, start + 5n, 0n],
    [start + 3n, start + 5n, 0n],
    [start + 2n, start + 5n, start + 5n],
  ]);
  const sign = (...args) => Math.sign(Number(BigInt.asIntN(32, call(...args))));
  expect(["hello", "hell", "help"].map((other) => sign("strcmp", hello, text(other)))).toEqual([0, 1, -1]);
  expect([sign("strncmp", hello.slice(0, 3), text("help"), 3), call("strnlen", hello.slice(0, 2), 2)]).toEqual([0, 2n]);
  expect([call("strspn", hello, text("eh")), call("strcspn", hello, text("o"))]).toEqual([2n, 4n]);
  const copy = new Uint8Array(6).fill(1);
  expect([call("stpcpy", copy, hello), copy]).toEqual([start + 5n, hello]);
  expect(() => call("strlen", hello.slice(0, 5))).toThrow("1 byte past the end of argument 1");
});

test("a slice ends early in a loop of large memsets, and the run goes on", () => {
  const machine = new Machine();
  const program = machine.loadProgram(`f: mov x4, x30; mov x3, #20
    1: mov x1, x3; bl memset; subs x3, x3, #1; b.ne 1b; ret x4`);
  const bytes = new Uint8Array(2 ** 21);
  const run = program.startCall("f", [bytes, 0, bytes.length]);
  expect([run.advance(1000), run.advance(1000), bytes.at(-1), machine.steps]).toEqual(["paused", "finished", 1, 123]);
});

test("the stack grows to 8 MiB when it is needed, and until then machines share their memory", () => {
  const machines = [0, 1, 2].map(() => new Machine());
  const source = "f: str x0, [sp, #-16]; sub x1, sp, x0; strb w0, [x1]; ldr x0, [sp, #-16]; ret";
  const programs = machines.map((machine) => machine.loadProgram(source));
  for (const program of programs) program.call("f", [1000]);
  expect(new Set(machines.map(({ state }) => state.cpu.bytes.buffer)).size).toBeLessThan(3);
  expect(programs[0].call("f", [2 ** 23]).i32).toBe(2 ** 23);
  expect(() => programs[1].call("f", [2 ** 23 + 1])).toThrow("1 byte before the start of the stack (8388608 bytes");
});
