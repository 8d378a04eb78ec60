import { registryOf } from "@bfsim/core";
import { hexWord } from "@bfsim/state/internal";
import { expect, test } from "vitest";
import { readBFloat16Forms, readRows } from "../src/data.js";
import { ourVerdict } from "../src/llvm/verdict.js";

const registry = registryOf();
const rows = readRows("assembly.tsv.gz");
const forms = readBFloat16Forms().filter((form) => form.documented);

function verdict(text) {
  const word = ourVerdict(registry, text);
  return typeof word === "string" ? "error" : hexWord(word);
}

test("the data is whole", () => {
  expect([rows.length, forms.length]).toEqual([7004, 147]);
});

test.each([...new Set(rows.map(([set]) => set))])("each spelling of set %s gets LLVM's verdict", (name) => {
  const failures = rows
    .filter(([set, word, text]) => set === name && verdict(text) !== word)
    .map(([, word, text]) => `${text}: expected ${word}, got ${verdict(text)}`);
  expect(failures.slice(0, 10), `${failures.length} lines fail`).toEqual([]);
});

test("each documented form is one instruction, with LLVM's fixed bits and text", () => {
  const found = forms.map((form) => {
    const word = form.value | ~form.mask;
    const instruction = registry.decode(word)?.instruction;
    return { ...form, mask: instruction?.mask, value: instruction?.value, text: registry.print(word) };
  });
  expect(found).toEqual(forms);
});

test("a word one fixed bit away from a form is never taken for it", () => {
  const mistakes = [];
  for (const { name, mask, value } of forms) {
    const instruction = registry.decode(value)?.instruction;
    expect(instruction, name).toBeDefined();
    for (const fields of [0, ~mask, ~mask & 0x55555555]) {
      for (let bit = 0; bit < 32; bit++) {
        const word = (value | fields) ^ (1 << bit);
        if ((mask >>> bit) & 1 && registry.decode(word)?.instruction === instruction) mistakes.push(hexWord(word));
      }
    }
  }
  expect(mistakes).toEqual([]);
});

test("the undocumented form, and words that an emulator has mistaken for BFloat16, are undefined", () => {
  const undocumented = readBFloat16Forms().filter((form) => !form.documented);
  const words = [0x65038020, 0x65228020, ...undocumented.flatMap(({ mask, value }) => [value, value | ~mask])];
  expect(words.map((word) => registry.decode(word))).toEqual([undefined, undefined, undefined, undefined]);
});
