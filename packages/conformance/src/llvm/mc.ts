import { InputError } from "@bfsim/state";
import { runTool } from "../tool.js";

const EVERYTHING = "-mattr=+all";
/** Separates the statements in LLVM's output. HLT may follow a MOVPRFX, which then does not constrain the next one. */
const SEPARATOR = "hlt #0xbf16";
const SEPARATOR_WORD = 0xd457_e2c0;

export function llvmMc(args: readonly string[], lines: readonly string[]): { stdout: string; stderr: string } {
  return runTool(process.env.LLVM_MC ?? "llvm-mc-22", ["-triple=aarch64", ...args], `${lines.join("\n")}\n`);
}

/** A word as `-disassemble` reads it. */
export function bytesLine(word: number): string {
  return `${word & 255} ${(word >>> 8) & 255} ${(word >>> 16) & 255} ${word >>> 24}`;
}

/** The lines, from 0, that have a diagnostic starting with `kind`. */
export function linesWith(kind: string, stderr: string): Set<number> {
  return new Set(Array.from(stderr.matchAll(new RegExp(`^<stdin>:(\\d+):\\d+: ${kind}`, "gm")), ([, at]) => +at - 1));
}

/** LLVM's text for each word, with one space after the mnemonic and no comment, or `undefined` if it rejects it. */
export function disassemble(
  words: readonly number[],
  target: readonly string[] = [EVERYTHING],
): (string | undefined)[] {
  const { stdout, stderr } = llvmMc([...target, "-disassemble"], words.map(bytesLine));
  const rejected = linesWith("warning: invalid instruction encoding", stderr);
  const texts = stdout
    .split("\n")
    .map((line) => line.split("//", 1)[0].trim().replace(/\s+/g, " "))
    .filter((text) => text !== "" && text !== ".text");
  if (texts.length + rejected.size !== words.length) {
    throw new InputError(`llvm-mc answered for ${texts.length + rejected.size} of ${words.length} words`);
  }
  let next = 0;
  return words.map((_, index) => (rejected.has(index) ? undefined : texts[next++]));
}

/**
 * LLVM's words for each line, or `undefined` if it refuses the line or leaves a symbol in it to the linker.
 * A line may have several instructions, separated by `;`.
 */
export function assemble(lines: readonly string[], target = EVERYTHING): (number[] | undefined)[] {
  const { stdout, stderr } = llvmMc(
    [target, "-show-encoding"],
    lines.map((line) => `${line}\n\n${SEPARATOR}`),
  );
  const groups: number[][] = [[]];
  for (const [, bytes] of stdout.matchAll(/encoding: \[(.*)\]/g)) {
    const word = bytes.split(",").reduceRight((high, byte) => 256 * high + Number(byte), 0);
    if (word === SEPARATOR_WORD) groups.push([]);
    else groups.at(-1)?.push(word);
  }
  if (groups.length !== lines.length + 1) {
    // Some line crashed it, or swallowed a separator.
    if (lines.length === 1) return [undefined];
    const half = lines.length >> 1;
    return [...assemble(lines.slice(0, half), target), ...assemble(lines.slice(half), target)];
  }
  const refused = linesWith("error", stderr);
  return lines.map((_, index) =>
    refused.has(3 * index) || groups[index].some(Number.isNaN) ? undefined : groups[index],
  );
}
