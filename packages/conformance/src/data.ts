import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export const dataFolder = new URL("../data/", import.meta.url);

export function listFiles(folder: string): string[] {
  return readdirSync(new URL(folder, dataFolder))
    .filter((name) => name.endsWith(".gz"))
    .map((name) => `${folder}/${name}`);
}

export function readLines(path: string): string[] {
  const bytes = readFileSync(new URL(path, dataFolder));
  return (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split("\n").filter(Boolean);
}

/** The rows of a table, less its heading. */
export function readRows(path: string): string[][] {
  return readLines(path)
    .slice(1)
    .map((line) => line.split("\t"));
}

/** A row of encodings.tsv. */
export interface BFloat16Form {
  readonly name: string;
  readonly documented: boolean;
  readonly mask: number;
  readonly value: number;
  /** In LLVM's wording: all are needed, but for two joined by `or`. */
  readonly features: string;
  /** The text of the word that has every bit of every field set. */
  readonly text: string;
}

export function readBFloat16Forms(): BFloat16Form[] {
  return readRows("encodings.tsv").map(([set, name, mask, value, , features, text]) => ({
    name,
    documented: set !== "undocumented",
    mask: Number.parseInt(mask, 16),
    value: Number.parseInt(value, 16),
    features,
    text,
  }));
}

/** A row of opcodes.tsv.gz: one of LLVM's opcodes, with one sample of it. */
export interface Opcode {
  readonly name: string;
  /** Whether bfsim is to run it. */
  readonly wanted: boolean;
  /** What QEMU 11.1 made of the sample. */
  readonly qemu: "runs" | "lacks" | "untried";
  readonly word: number;
  readonly text: string;
}

export function readOpcodes(): Opcode[] {
  return readRows("opcodes.tsv.gz").map(([name, wanted, qemu, word, text]) => ({
    name,
    wanted: wanted === "yes",
    qemu: qemu as Opcode["qemu"],
    word: Number(word),
    text,
  }));
}
