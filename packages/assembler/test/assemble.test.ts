import { readFileSync } from "node:fs";
import { AssemblyError, assemble } from "@bfsim/assembler";
import { registryOf } from "@bfsim/core";
import fc from "fast-check";
import { expect, test } from "vitest";

const registry = registryOf();
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const hex = (source, options?) =>
  Array.from(assemble(source, registry, options).words, (word) => word.toString(16).padStart(8, "0"));

function errors(source) {
  try {
    assemble(source, registry, { file: "k.s" });
  } catch (error) {
    if (!(error instanceof AssemblyError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  }
  return [];
}

test.each([
  ["as written", (text) => text],
  ["with a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
])("every feature gives LLVM's bytes, %s", (_, change) => {
  expect(hex(change(fixture("features.s")))).toEqual(fixture("features.words").trim().split(/\s+/));
});

test("text from a typeset page assembles", () => {
  expect(hex("BFADD\u00a0Z0.H,\u00a0Z1.H, Z2.H\n.word\u00a0\u22121\n.float \u22121.0")).toEqual([
    "65020020",
    "ffffffff",
    "bf800000",
  ]);
});

test(".org pads forward only", () => {
  expect(hex("nop; .org 8, 0x11; ret")).toEqual(["d503201f", "11111111", "d65f03c0"]);
  expect(errors("nop; nop; .org 4")).toEqual(["1:16: the section already has 8 bytes, and cannot go back"]);
});

test("GCC's location views and 64-bit spellings of W constants assemble", () => {
  const source =
    ".loc 1 2 3 is_stmt 0 view .LVU1\nmov w0, #0xffffffffffffff00\n.section .debug_loclists\n.uleb128 .LVU1";
  expect(hex(source)).toEqual(["12801fe0"]);
});

test("16-bit floats round once, to even", () => {
  expect(hex(".bfloat16 1.00390625, 1.00390625000000000001; .float16 65519, 65520")).toEqual(["3f813f80", "7c007bff"]);
});

test("sections, symbols and lines", () => {
  const source =
    ".data\nd: .word .text\n.text\nf: nop\n.word 0\n.Lx: ret\n.comm c, 10, 64\n.section .debug_str\ns: .byte 1";
  const { sections, symbols, lineAt } = assemble(source, registry, { origin: 0x1000n });
  expect(sections.map(({ name, size, permissions }) => [name, size, permissions])).toEqual([
    [".text", 12, "rx"],
    [".data", 4, "rw"],
    ["c", 10, "rw"],
  ]);
  expect(Object.fromEntries(symbols)).toEqual({ f: 0x1000n, d: sections[1].address, c: sections[2].address });
  expect(sections[2].address % 64n).toBe(0n);
  expect([...sections[1].contents]).toEqual([0, 0x10, 0, 0]);
  expect([0x1000n, 0x1004n, 0x1008n, 0x1001n, 0n].map(lineAt)).toEqual([4, undefined, 6, undefined, undefined]);
});

test("a LEB128 number that waits for a later label takes as few bytes as it can", () => {
  expect(hex("a: .uleb128 b - a; .zero 3; b:")).toEqual(["00000004"]);
  expect(hex("a: .uleb128 b - a; .zero 127; b:")[0]).toBe("00000181");
});

test("`external` is told whether a symbol is clearly an import", () => {
  const external = (_, isImport) => (isImport ? 0x100n : undefined);
  expect(hex("bl f; .extern g; b g", { external })).toEqual(["94000040", "1400003f"]);
  expect(() => hex("b lop", { external })).toThrow('the symbol "lop" is not defined');
});

test("every bad line is reported once, in order, where it was written", () => {
  const source = [
    "b nowhere",
    ".macro m long_parameter_name",
    "  bfadd \\long_parameter_name, z1.h, z99.h",
    ".endm",
    "nop; label: /* c */ .wrod 1",
    ".rept 5000",
    "  m z0.h",
    ".endr",
    "r .req x0",
    "add r, r, q7",
  ];
  expect(errors(source.join("\n"))).toEqual([
    expect.stringMatching(/^1:3: .*"nowhere" is not defined/),
    expect.stringMatching(/^3:37: operand 3, "z99.h".*\(in the macro called on line 7\)$/),
    '5:21: unknown directive ".wrod"; did you mean ".word"?',
    expect.stringMatching(/^10:11: operand 3/),
  ]);
});

test.each([
  ["l: add x0, x0, #l", "a constant is needed here"],
  ["add x0, x0, #l; l:", "a constant is needed here"],
  ["add x0, x0, #missing", '"missing" is not defined'],
  ["l: .inst l", "a constant is needed here"],
  ["l: .space l", "a constant is needed here"],
  [".space n; n = 4", "must have a value before this line"],
  ["a: .data; b: .space b - a", "different sections"],
  [".word missing", '"missing" is not defined'],
  ["a = b; b = a", "defined by itself"],
  ["a: a:", "already defined"],
  ["a = 1; a:", "already defined"],
  ["b 1b; 1:", '"1b" is not defined'],
  [".byte 256", "does not fit in 8 bits"],
  [".inst 0x100000000", "does not fit in 32 bits"],
  [".inst", "expected an expression"],
  [".float 1.2.3", "expected a floating-point number"],
  ['.ascii "abc', "no closing quote"],
  ['.ascii "\\q"', "no known escape"],
  [".byte 1; nop", "misaligned"],
  [".balign 3", "power of two"],
  ["movz x0, #:abs_g0:0x10000", "operand 2"],
  ["add x0, x0, :tprel_lo12:a; a:", "cannot be used here"],
  ["ldr x0, =-1; .zero 1 << 20", ".ltorg"],
  ["#include <a.h>", "C preprocessor"],
  ["#  define N 4", "C preprocessor"],
  ["#if 0", "C preprocessor"],
  ['.include "a.s"', "reads no other files"],
  ["/* open", 'no "*/"'],
  [".macro m", 'no ".endm"'],
  [".rept 2", 'no ".endr"'],
  [".if 1", 'no ".endif"'],
  [".else", 'no ".if"'],
  [".macro m a; .endm; m 1, 2", "too many arguments"],
  [".macro m a:req; .endm; m", 'needs a value for "a"'],
  ['.error "too wide"', "too wide"],
  ["\x7fELF\0", "no assembly text"],
  [".macro m; m; m; .endm; m", "nest more than 100 deep"],
  [".rept 1000000000; nop; .endr", "limit of 1048576 statements"],
  [".rept 2000; .rept 2000; nop; .endr; .endr", "limit of 1048576 statements"],
  [".macro m a; m \\a\\a; .endm; m x", "limit of 1048576 characters"],
  [".zero 1 << 40", "limit of 1 GiB"],
])("%j is refused", (source, message) => {
  expect(errors(source).join("\n")).toContain(message);
});

test("a line past the limit is refused", () => {
  expect(errors(`.byte ${"1,".repeat(2 ** 19)}1`)).toEqual([expect.stringContaining("longer than the limit")]);
});

test("a broken MOVPRFX pair is reported at its second instruction", () => {
  const pair = (second) => errors(`movprfx z0, z1\nl: ${second}`);
  expect(pair("bfadd z0.h, p0/m, z0.h, z2.h")).toEqual([]);
  for (const second of ["bfadd z3.h, p0/m, z3.h, z2.h", "bfadd z0.h, p0/m, z0.h, z0.h", "nop", "b l"])
    expect(pair(second)).toEqual([expect.stringMatching(/^2:4: .*movprfx/i)]);
});

test("damaged source assembles or is refused with places inside it", () => {
  const tokens = fixture("features.s").match(/\s+|[\w.]+|./g);
  const edit = fc.tuple(
    fc.nat(tokens.length - 1),
    fc.oneof(fc.constantFrom("", ...new Set(tokens)), fc.string({ unit: "binary", maxLength: 3 })),
  );
  const check = (edits) => {
    const changed = [...tokens];
    for (const [at, token] of edits) changed[at] = token;
    const source = changed.join("");
    for (const error of errors(source)) {
      const [line, column] = error.split(":").map(Number);
      expect(line >= 1 && line <= source.split(/\r\n?|\n/).length && column >= 1, error).toBe(true);
    }
  };
  fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 30 }), check), {
    seed: 1,
    numRuns: 150,
  });
});
