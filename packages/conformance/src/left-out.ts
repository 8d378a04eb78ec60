// Writes the registry's table of the opcodes that data/opcodes.tsv.gz does not want, from what llvm-mc says of them.
import { writeFileSync } from "node:fs";
import { hexWord } from "@bfsim/state/internal";
import { type Opcode, readOpcodes } from "./data.js";
import { bytesLine, linesWith, llvmMc } from "./llvm/mc.js";

/** The manual's names, where they are not FEAT_ and LLVM's name in capitals. */
const TITLES: Readonly<Record<string, string>> = {
  pauth: "FEAT_PAuth",
  "pauth-lr": "FEAT_PAuth_LR",
  rcpc3: "FEAT_LRCPC3",
  sha2: "FEAT_SHA1 and FEAT_SHA256",
  sha3: "FEAT_SHA512",
  sm4: "FEAT_SM3 and FEAT_SM4",
  sme2p3: "FEAT_SME2p3",
  sve2p3: "FEAT_SVE2p3",
};
/** These say where an instruction runs, and another feature says what it is. */
const UNDERLYING_FEATURES = ["sve", "sme2p1", "sve2p2", "ssve-aes", "mops"];

/** LLVM's opcode and text for each of the words that it decodes. */
function decode(words: readonly number[]): Map<number, { name: string; text: string }> {
  const { stdout, stderr } = llvmMc(["-mattr=+all", "-disassemble", "-show-inst"], words.map(bytesLine));
  const refused = linesWith("warning: invalid instruction encoding", stderr);
  const found = [...stdout.matchAll(/^\t(\w[^\n/]*)[\s\S]*?<MCInst #\d+ (\w+)/gm)];
  const decoded = words.filter((_, index) => !refused.has(index));
  return new Map(
    decoded.map((word, at) => [word, { name: found[at][2], text: found[at][1].trim().replace("\t", " ") }]),
  );
}

function featuresOf(opcodes: readonly Opcode[]): string[] {
  const { stderr } = llvmMc(
    [],
    opcodes.map(({ text }) => text),
  );
  const needs = new Map(
    Array.from(stderr.matchAll(/^<stdin>:(\d+):.* requires: (.*)/gm), ([, at, all]) => [+at - 1, all]),
  );
  return opcodes.map((_, index) => {
    const all = needs.get(index) ?? "";
    const names = all.split(" ").filter((name) => name !== "" && name !== "or" && !UNDERLYING_FEATURES.includes(name));
    const titles = names.map((name) => TITLES[name] ?? `FEAT_${name.toUpperCase().replaceAll("-", "_")}`);
    return titles.join(all === "sme2p3 or sve2p3" ? " or " : " and ");
  });
}

/** Each bit flipped, and each register field at its ends, where the aliases are. */
function neighbours(word: number): number[] {
  const flipped = Array.from({ length: 32 }, (_, bit) => word ^ (1 << bit));
  const ends = [31, 31 << 5, 31 << 16, 511 << 12].flatMap((field) => [word | field, word & ~field]);
  return [word, ...flipped, ...ends].map((near) => near >>> 0);
}

/** Operands with no spaces, and with 0 for each number but the count of an arrangement's lanes. */
function sampleOf(operands: string): string {
  return operands
    .toLowerCase()
    .replace(/\s/g, "")
    .replace(/(?<![.\d])-?\d+/g, "0")
    .replace(/\bsp\b/g, "x0")
    .replace(/zr\b/g, "0");
}

const digitsOf = (bits: number): string => hexWord(bits).slice("0x".length);
const opcodes = readOpcodes();
const unwanted = opcodes.filter(({ wanted }) => !wanted);
const modelled = new Set(opcodes.filter(({ wanted }) => wanted).map(({ text }) => text.split(" ")[0]));
const decoded = decode(unwanted.flatMap(({ word }) => neighbours(word)));
const features = featuresOf(unwanted);

const rows = new Map<string, { patterns: Set<string>; samples: Set<string> }>();
for (const [index, { name, word, text }] of unwanted.entries()) {
  const family = neighbours(word).filter((near) => decoded.get(near)?.name === name);
  const mask = ~family.reduce((free, near) => free | (near ^ word), 0);
  const texts = [text, ...family.map((near) => decoded.get(near)?.text as string)];
  // The words go by the mnemonic that most of them have.
  const mnemonics = texts.map((spelling) => spelling.split(" ")[0]);
  const count = (mnemonic: string): number => mnemonics.filter((other) => other === mnemonic).length;
  const [usual] = mnemonics.toSorted((one, other) => count(other) - count(one));
  for (const [at, mnemonic] of mnemonics.entries()) {
    const key = `${mnemonic}|${features[index]}`;
    const row = rows.get(key) ?? { patterns: new Set(), samples: new Set() };
    rows.set(key, row);
    if (mnemonic === usual) row.patterns.add(`${digitsOf(word & mask)}/${digitsOf(mask)}`);
    if (modelled.has(mnemonic)) row.samples.add(sampleOf(texts[at].slice(mnemonic.length)));
  }
}

const lines = Array.from(
  rows,
  ([key, { patterns, samples }]) => `${key}|${[...patterns].join(" ")}|${[...samples].join(" ")}`,
);
writeFileSync(
  new URL("../../registry/src/left-out-table.ts", import.meta.url),
  `// Written by \`node packages/conformance/from-source.mjs left-out\`, from LLVM 22.

/** A row has a mnemonic, its feature, its words as value/mask, and samples if bfsim has other forms of it. */
export const LEFT_OUT_TABLE: string = \`
${lines.sort().join("\n")}
\`;
`,
);
