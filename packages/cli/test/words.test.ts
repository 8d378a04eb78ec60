import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bfsim, folder, success } from "./command.js";
import { executable } from "./executable.js";

const TEXT = "bfadd z0.h, z1.h, z2.h\nret\n";
const BYTES = Buffer.from("20000265c0035fd6", "hex");

test("asm prints words, or writes them raw", async () => {
  expect(await bfsim("asm -", { input: TEXT })).toEqual(success("0x65020020\n0xd65f03c0\n"));
  const directory = folder();
  await bfsim("asm --binary -o k.bin", { input: TEXT, directory });
  expect(readFileSync(join(directory, "k.bin"))).toEqual(BYTES);
});

test("asm reports every bad line and prints no word", async () => {
  const { status, stdout, stderr } = await bfsim("asm", { input: "bfad z0.h\nnop\n  bfadd z0.h, z1.h, z32.h\n" });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^<stdin>:1:1: error: .*did you mean "bfadd"\?\n<stdin>:3:21: error: .*\n$/);
});

test.each(
  Object.entries({
    words: "0x65020020, 0xD65F03C0",
    "bare words": "65020020\nd65f03c0 ; back\n",
    directives: ".text\nf: .inst 0x65020020 // bfadd\n1: .word 3596551104\n",
    "byte directives": ".byte 32, 0, 2, 0x65\n.byte 0xc0, 3\n.byte 0x5f, 0xd6",
    "llvm-mc's input": "0x20 0x00 0x02 0x65\n[0xc0,0x03,0x5f,0xd6]\n",
    "llvm-mc's output":
      "\t.text\n\tbfadd\tz0.h, z1.h, z2.h // encoding: [0x20,0x00,0x02,0x65]\n\tret // encoding: [0xc0,0x03,0x5f,0xd6]\n",
    "GNU objdump":
      "\nk.o:     file format elf64-littleaarch64\n\nDisassembly of section .text:\n\n0000000000000000 <f>:\nint f() {\n" +
      "   0:\t65020020 \t.inst\t0x65020020 ; undefined\n\t\t\t0: R_AARCH64_NONE\tg\n   4:\td65f03c0 \tret\n\t...\n",
    "part of a listing with bytes": "  400000: 20 00 02 65  \tbfadd\tz0.h, z1.h, z2.h\n  400004: c0 03 5f d6  \tret\n",
    "a listing in colour": "0:\t65020020 \t\x1b[33mbfadd\x1b[0m\n\x1b[34m4\x1b[0m:\td65f03c0 \tret\n",
    "statements on one line": ".inst 0x65020020; .inst 0xd65f03c0 ; done",
    gdb: "0x400000 <f>:\t0x65020020\t0xd65f03c0\n",
    "a raw binary": BYTES,
    "an ELF file": executable([0x65020020, 0xd65f03c0]),
  }),
)("disasm reads %s", async (_, input) => {
  expect(await bfsim("disasm", { input })).toEqual(success(TEXT));
});

test("disasm takes words as arguments, and prints unknown ones as .inst", async () => {
  expect(await bfsim("disasm 65020020 0xd65f03c0 0x65228020")).toEqual(success(`${TEXT}.inst 0x65228020\n`));
  expect(await bfsim("disasm 0x20 0x00 0x02 0x65 c0 03 5f d6")).toEqual(success(TEXT));
});

test("disasm takes no raw word for text or a comment, whatever its registers", async () => {
  for (let low = 0; low < 0x100; low++) {
    const { stdout } = await bfsim("disasm", { input: Buffer.of(low, 0x00, 0x02, 0x65) });
    expect(stdout).toBe(`bfadd z${low & 31}.h, z${low >> 5}.h, z2.h\n`);
  }
});

test("disasm says when the other byte order makes sense, until it is told which", async () => {
  const { stdout, stderr } = await bfsim("disasm 20000265");
  expect(stdout).toBe(".inst 0x20000265\n");
  expect(stderr).toMatch(/byte order is ambiguous.*0x65020020, "bfadd z0.h, z1.h, z2.h"/);
  expect(await bfsim("disasm 20000265 c0035fd6 --swap")).toEqual(success(TEXT));
  expect(await bfsim("disasm 20000265 --no-swap")).toEqual(success(".inst 0x20000265\n"));
});

test.each([
  ["0x65020020\nbfadd z0.h, z1.h, z2.h\n", /^<stdin>:2:1: error: expected a word.*not "bfadd"/],
  ["0x165020020\n", /^<stdin>:1:1: error: expected a word/],
  ["0x20 0x00 0x02\n", /a word has 4 bytes, but this list has 3/],
  ["00000000: 2000 0265 c003 5fd6   ..e.._.\n", /^<stdin>:1:1: error/],
  ["00000000: 20000265 c0035fd6   ..e.._.\n", /^<stdin>:1:1: error/],
  ["Disassembly of section .text:\n       0:      \tret\n", /^<stdin>:2:1: error: .*shows no instruction word/],
  [BYTES.subarray(0, 7), /binary, but its 7 bytes are no whole number of words/],
  [Buffer.from("20202265", "hex"), /give --format binary/],
  [Buffer.from("40202265", "hex"), /no words.*give --format binary/],
  [executable([0]).subarray(0, 70), /truncated|ends/],
])("disasm refuses bad input %#", async (input, message) => {
  expect(await bfsim("disasm", { input })).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});
