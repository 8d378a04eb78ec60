import type { Registry } from "@bfsim/registry";
import { InputError, type Permissions } from "@bfsim/state";
import { dispatch } from "./dispatch.js";
import { Expander } from "./expander.js";
import { Instructions } from "./instructions.js";
import type { External } from "./linker.js";
import type { SectionBuilder } from "./section.js";
import { Unit } from "./unit.js";

export interface AssembleOptions {
  /** What diagnostics call the source. By default `<source>`. */
  readonly file?: string;
  /** The address of the first section. By default 0. */
  readonly origin?: bigint;
  /** Without it, a symbol that the source does not define is an error. */
  readonly external?: External;
}

/** Ready for `Memory.map`. */
export interface Section {
  readonly name: string;
  readonly address: bigint;
  readonly size: number;
  /** Bytes past these are zero. */
  readonly contents: Uint8Array;
  readonly permissions: Permissions;
}

export interface Assembly {
  /** Those that are loaded and not empty, in order of address. */
  readonly sections: readonly Section[];
  /** The address of each label, but for numeric and `.L` ones. */
  readonly symbols: ReadonlyMap<string, bigint>;
  /** The contents of the executable sections, one after another. */
  readonly words: Uint32Array;
  /** The first executable section's first instruction, and its end without the literal pool that closes it. */
  readonly start: bigint;
  readonly end: bigint;
  /** The line of the instruction or `.inst` at an address. Data has none. */
  lineAt(address: bigint): number | undefined;
}

/** Assembles and links one source. Throws an `AssemblyError` that names every bad line. */
export function assemble(source: string, registry: Registry, options: AssembleOptions = {}): Assembly {
  const { file = "<source>", origin = 0n, external } = options;
  if (typeof source !== "string") throw new InputError(`${file}: expected assembly text in a string`);
  if (typeof origin !== "bigint" || origin < 0n || origin % 4n !== 0n)
    throw new InputError(`the origin must be a bigint that is a multiple of 4, not ${origin}`);
  const unit = new Unit(file, external);
  const { diagnostics, sections, linker } = unit;
  const assembler = { unit, expander: new Expander(source, unit), instructions: new Instructions(unit, registry) };
  for (let more = true; more; ) {
    diagnostics.attempt(() => {
      const statement = assembler.expander.next();
      if (statement) dispatch(statement, assembler);
      else more = false;
    });
  }

  const first = sections.all.find(({ isCode, size }) => isCode && size > 0) ?? sections.text;
  const sizeBeforePool = first.size;
  for (const section of sections.all) assembler.instructions.pools.write(section);
  const placed = sections.layOut(origin, linker.got);
  for (const { statement, action } of unit.later) if (!diagnostics.has(statement)) diagnostics.attempt(action);
  diagnostics.throwIfAny();

  const loaded = placed.filter(({ size }) => size > 0);
  const symbols = labelsOf(unit);
  // Data that leads the code and has no label is of no use but to be run: it is instructions written as `.word`.
  const leadsWithLabel = [...symbols.values()].includes(first.address);
  const firstInstruction = leadsWithLabel ? Math.max(0, first.lines.findIndex(Boolean)) : 0;
  return {
    sections: loaded.map(({ name, address, size, contents, permissions = "r" }) => ({
      name,
      address,
      size,
      contents,
      permissions,
    })),
    symbols,
    words: wordsOf(loaded.filter(({ isCode }) => isCode)),
    start: first.address + BigInt(4 * firstInstruction),
    end: first.address + BigInt(sizeBeforePool),
    lineAt: lineFinder(loaded),
  };
}

/** Made apart from `assemble`, so that it keeps no hold on the source. */
function lineFinder(sections: readonly SectionBuilder[]): Assembly["lineAt"] {
  return (address) => {
    const section = sections.findLast((candidate) => candidate.address <= address);
    return section?.lines[Number(address - section.address) / 4];
  };
}

function labelsOf({ symbols, now }: Unit): Map<string, bigint> {
  const labels = new Map<string, bigint>();
  for (const name of symbols.names) {
    const meaning = name.startsWith(".L") ? undefined : symbols.known(name, now);
    if (typeof meaning === "object" && meaning.section.permissions)
      labels.set(name, meaning.section.address + BigInt(meaning.offset));
  }
  return labels;
}

function wordsOf(code: readonly SectionBuilder[]): Uint32Array {
  const words = new Uint32Array(code.reduce((sum, { size }) => sum + Math.ceil(size / 4), 0));
  let at = 0;
  for (const { contents, size } of code) {
    new Uint8Array(words.buffer).set(contents, 4 * at);
    at += Math.ceil(size / 4);
  }
  return words;
}
