import { Machine } from "@bfsim/core";
import { InputError } from "@bfsim/state";
import { fromBase64, toBase64 } from "./base64.js";
import type { ObjectFile } from "./example.js";

/** A link holds the whole file. */
const LARGEST_FILE_BYTES = 1 << 19;

export function checkFileSize(file: string, size: number): void {
  if (size > LARGEST_FILE_BYTES) throw new InputError(`${file} is larger than 512 KiB`);
}

/** The code of an object file as text. */
export interface Disassembly {
  readonly text: string;
  /** The line of the instruction at each address. */
  readonly lines: ReadonlyMap<bigint, number>;
  /** The words from each label in the code up to the end of its function. */
  readonly functions: ReadonlyMap<string, readonly number[]>;
}

const BRANCH = /^(?:bl?|bc?\.\w+|[ct]bn?z) .*#(-?)(\w+)$/;

let last: { readonly base64: string; readonly disassembly: Disassembly } | undefined;

function read(file: string, bytes: Uint8Array): Disassembly {
  checkFileSize(file, bytes.length);
  const machine = new Machine();
  const program = machine.loadProgram(bytes, { file });
  const labels = new Map<bigint, string[]>();
  for (const [name, address] of program.symbols) labels.set(address, [...(labels.get(address) ?? []), name]);
  const texts: string[] = [];
  const lines = new Map<bigint, number>();
  const functions = new Map<string, number[]>();
  const targetsByLine = new Map<number, bigint>();
  for (const { address: start, size, permissions } of machine.state.memory.regions) {
    if (!permissions.includes("x") || ![...labels.keys()].some((at) => at >= start && at < start + BigInt(size)))
      continue;
    let open: number[][] = [];
    let hasReturned = false;
    for (let address = start; address + 4n <= start + BigInt(size); address += 4n) {
      const names = labels.get(address) ?? [];
      // A label before the first return may be a loop's, so it does not end the function.
      if (names.length > 0 && hasReturned) [open, hasReturned] = [[], false];
      for (const name of names) {
        const words: number[] = [];
        functions.set(name, words);
        open.push(words);
        texts.push(`${name}:`);
      }
      const word = (machine.wordAt(address) ?? 0) >>> 0;
      const text = machine.registry.print(word);
      const [, sign, distance] = BRANCH.exec(text) ?? [];
      for (const words of open) words.push(word);
      hasReturned ||= text.startsWith("ret");
      const line = texts.push(`  ${text}`);
      lines.set(address, line);
      if (distance) targetsByLine.set(line, sign ? address - BigInt(distance) : address + BigInt(distance));
    }
  }
  // The editor shows no addresses, so a target without a label is given by its line.
  for (const [line, target] of targetsByLine) {
    const place = lines.has(target) && !labels.has(target) ? `line ${lines.get(target)}` : program.locate(target);
    if (place) texts[line - 1] += `  // to ${place}`;
  }
  if (functions.size === 0) throw new InputError(`${file} has no named function`);
  return { text: texts.join("\n"), lines, functions };
}

/** Throws an `InputError` that says why the file cannot be used. */
export function disassemble({ file, base64, entry }: ObjectFile): Disassembly {
  if (!/^[a-z\d+/]*={0,2}$/i.test(base64) || base64.length % 4 !== 0) throw new InputError(`${file} is damaged`);
  if (last?.base64 !== base64) last = { base64, disassembly: read(file, fromBase64(base64)) };
  if (!last.disassembly.functions.has(entry)) throw new InputError(`${file} has no function "${entry}"`);
  return last.disassembly;
}

/** A file, with its first function chosen. */
export function objectFileOf(file: string, bytes: Uint8Array): ObjectFile {
  const disassembly = read(file, bytes);
  last = { base64: toBase64(bytes), disassembly };
  const [entry] = disassembly.functions.keys();
  return { file, base64: last.base64, entry };
}
