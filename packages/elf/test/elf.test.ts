import { readFileSync } from "node:fs";
import { Machine } from "@bfsim/core";
import { linkElf, readElf } from "@bfsim/elf";
import { InputError } from "@bfsim/state";
import fc from "fast-check";
import { expect, test } from "vitest";

const fixture = (extension) => readFileSync(new URL(`fixtures/relocations.${extension}`, import.meta.url));
const BINARIES = ["o", "elf", "pie"];

function patched(extension, ...edits) {
  const bytes = Uint8Array.from(fixture(extension));
  for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
  return bytes;
}

test.each([...BINARIES, "s"])("every relocation in relocations.%s reaches its target", (extension) => {
  const bytes = fixture(extension);
  const program = new Machine().loadProgram(extension === "s" ? bytes.toString() : bytes);
  expect(program.run()).toBe(0);
  expect(program.call("seven").i32).toBe(14);
  // The word 0xffffffff and the literal pool are data.
  expect(program.unknownWords()).toEqual([]);
  expect(bytes).toEqual(fixture(extension));
});

test("`readElf` shows an object's code as it stands", () => {
  const { kind, entry, code, symbols } = readElf(fixture("o"));
  expect([kind, entry]).toEqual(["object", 0n]);
  expect(code.map(({ section }) => section)).toEqual([".text", ".text.other", ".text.third"]);
  expect(code[1].words.at(-1)).toBe(0x14000000);
  expect(symbols).toContainEqual({ name: "seven", address: code[1].address + 12n, isGlobal: true });
});

test("an undefined symbol is named, unless it is weak", () => {
  const bytes = Buffer.from(fixture("o"));
  // A weak symbol with no type and no section; its binding becomes global.
  bytes[bytes.indexOf(Buffer.from([0x20, ...new Array(19).fill(0)]))] = 0x10;
  expect(() => linkElf(bytes, { file: "k.o", origin: 0x1000n })).toThrow("k.o: these symbols are not defined: absent");
});

test("a target out of range is named", () => {
  expect(() => linkElf(fixture("o"), { origin: 1n << 32n })).toThrow(/ABS32 at \.text\+0x\w+: word is out of range/);
});

test.each([
  [new Uint8Array(0), "the file is empty"],
  [Uint8Array.of(0xcf, 0xfa, 0xed, 0xfe), "a Mach-O file"],
  [Buffer.from("hello"), "not an ELF file"],
  [patched("o", [18, 62]), "for x86-64, not AArch64"],
  [patched("o", [4, 1]), "not 64-bit"],
  [patched("o", [5, 2]), "not little-endian"],
  [patched("o", [16, 4]), "neither an executable nor an object"],
  [patched("elf", [64, 3]), "dynamically linked"],
  [patched("elf", [64 + 56 + 44, 1]), "limit of 1 GiB"],
])("a foreign file is refused: %#", (bytes, message) => {
  expect(() => linkElf(bytes)).toThrow(message);
});

test.each(BINARIES)("relocations.%s is refused wherever it is cut", (extension) => {
  const bytes = fixture(extension);
  for (let length = 4; length < bytes.length; length += 13)
    expect(() => linkElf(bytes.subarray(0, length))).toThrow("truncated");
});

test.each(BINARIES)("a damaged relocations.%s loads or is refused", (extension) => {
  const { length } = fixture(extension);
  const place = fc.oneof(fc.nat(500), fc.integer({ min: length - 2500, max: length - 1 }));
  const check = (edits) => {
    try {
      for (const { contents, size } of linkElf(patched(extension, ...edits)).segments)
        expect(contents.length).toBeLessThanOrEqual(size);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  fc.assert(fc.property(fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 6 }), check), {
    seed: 1,
    numRuns: 500,
  });
});
