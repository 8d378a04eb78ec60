import { assemble } from "@bfsim/assembler";
import { Machine, registryOf } from "@bfsim/core";
import { expect, test } from "vitest";

const words = (source, options?) => [...assemble(source, registryOf(), options).words];

function result(source) {
  const machine = new Machine();
  machine.loadProgram(source).call("f");
  return machine.state.get("x0");
}

// The words are llvm-mc's, but for the call to nothing, which aaelf64 makes no operation.
test.each([
  [".equ x2, 16; ldr x0, [x1, x2]", [0xf8626820]],
  [".equ sy, 3; dmb sy", [0xd5033fbf]],
  ["lo .req x1; csel x0, lo, x2, lo", [0x9a823020]],
  ['.ifc x0, "x0"; nop; .endif', []],
  ["v = 5; movn x0, #:abs_g0_s:v", [0xd28000a0]],
  ["nop; .balign 8, 0; .org . + 4", [0xd503201f, 0, 0]],
  ["tbl.8b v0, { v1 }, v2", [0x0e020020]],
  [".section .init; nop", [0xd503201f]],
  [".weak hook; bl hook", [0xd503201f]],
])("%s", (source, expected) => {
  expect(words(source)).toEqual(expected);
});

test.each([
  [".bfloat16 0x3f80", "use .hword"],
  ["int f(int x) { return x; }", "this is C, not assembly"],
  [".build_version macos, 11, 0\nbfdot v0, v1, v2[1]", "-aarch64-neon-syntax=generic"],
])("%j is refused", (source, message) => {
  expect(() => words(source)).toThrow(message);
});

test("the host supplies files, and an error in one names it", () => {
  const files = { a: ".inst 1", b: Uint8Array.of(9, 2, 0, 0, 0), bad: "\n.wrod", self: '.include "self"' };
  const include = (file) => files[file] && { file, contents: files[file] };
  expect(words('.include "a"; .incbin "b", 1', { include })).toEqual([1, 2]);
  expect(() => words('.include "bad"', { include })).toThrow("bad:2:1: error");
  expect(() => words('.include "self"', { include })).toThrow("include itself");
});

test.each([
  ["an ifunc", "f: b g; .type g, %gnu_indirect_function; g: adr x0, h; ret; h: mov x0, #42; ret"],
  [
    "a thread-local variable",
    `f: mrs x0, tpidr_el0; add x0, x0, #:tprel_hi12:v, lsl #12; add x0, x0, #:tprel_lo12_nc:v; ldr w0, [x0]; ret
     .section .tdata, "awT"; .word 1; v: .word 42`,
  ],
  [
    "Apple's syntax, with a constructor",
    `_f: adrp x8, _v@GOTPAGE ; a comment
     ldr x8, [x8, _v@GOTPAGEOFF] %% ldr w0, [x8, #4] %% ret
     Lset: adrp x8, _v@PAGE+4 %% mov w9, #42 %% str w9, [x8, _v@PAGEOFF+4] %% ret
     .zerofill __DATA,__bss,_v,8,2
     .section __DATA,__mod_init_func,mod_init_funcs
     .quad Lset`,
  ],
])("a source with %s runs", (_, source) => {
  expect(result(source)).toBe(42n);
});
