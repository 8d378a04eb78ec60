import type { Registry } from "@bfsim/registry";
import { InputError, type Permissions } from "@bfsim/state";
import { mistakenForAssembly } from "./c-source.js";
import { AssemblyError } from "./diagnostics.js";
import { dispatch } from "./dispatch.js";
import { Expander } from "./expander.js";
import type { SourceHost } from "./host.js";
import { Instructions } from "./instructions.js";
import { Leb128Sizes } from "./leb128.js";
import type { External } from "./linker.js";
import { platformOf } from "./platform.js";
import type { SectionBuilder } from "./section.js";
import type { Platform } from "./split.js";
import type { SourceFile } from "./statement.js";
import { type IndirectFunction, redirectIndirectFunctions, stubSource } from "./stubs.js";
import { Unit } from "./unit.js";

export interface AssembleOptions extends SourceHost {
  /** What diagnostics call the source. By default `<source>`. */
  readonly file?: string;
  /** The address of the first section. By default 0. */
  readonly origin?: bigint;
  /** Without it, a symbol that the source does not define is an error. */
  readonly external?: External;
  /** Whose syntax it has. By default, the source tells. */
  readonly platform?: Platform;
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
  /** The address of each label, except numeric and temporary ones. */
  readonly symbols: ReadonlyMap<string, bigint>;
  /** The contents of the executable sections, one after another. */
  readonly words: Uint32Array;
  /** The first executable section's first instruction, and its end without the literal pool that closes it. */
  readonly start: bigint;
  readonly end: bigint;
  /** The line of the instruction or `.inst` at an address. Data has none. */
  lineAt(address: bigint): number | undefined;
  /** Code for Apple follows its calling convention, and puts an underscore before each name of C. */
  readonly platform: Platform;
  /** Those of `symbols` that other files may use. A weak one gives way to another definition. */
  readonly globals: ReadonlyMap<string, "global" | "weak">;
  /** What TPIDR_EL0 must hold, if the source has thread-local variables. */
  readonly threadPointer: bigint | undefined;
  readonly indirectFunctions: readonly IndirectFunction[];
}

/** Assembles and links one source. Throws an `AssemblyError` that names every bad line. */
export function assemble(source: string, registry: Registry, options: AssembleOptions = {}): Assembly {
  const { file = "<source>", origin = 0n } = options;
  if (typeof source !== "string") throw new InputError(`${file}: expected assembly text in a string`);
  if (typeof origin !== "bigint" || origin < 0n || origin % 4n !== 0n)
    throw new InputError(`the origin must be a bigint that is a multiple of 4, not ${origin}`);
  try {
    const platform = options.platform ?? platformOf(source);
    const leb128Sizes = new Leb128Sizes();
    for (;;) {
      const unit = new Unit(platform, options, leb128Sizes);
      const assembly = assemblePass(source, file, origin, unit, registry);
      if (leb128Sizes.needsAnotherPass()) continue;
      for (const warning of unit.diagnostics.warnings.values()) options.warn?.(warning);
      unit.diagnostics.throwIfAny();
      return assembly;
    }
  } catch (error) {
    throw (error instanceof AssemblyError && mistakenForAssembly(source, file)) || error;
  }
}

function readAll(source: string, file: SourceFile, unit: Unit, registry: Registry): Instructions {
  const assembler = { unit, expander: new Expander(unit), instructions: new Instructions(unit, registry) };
  assembler.expander.read(source, file);
  for (let more = true; more; ) {
    unit.diagnostics.attempt(() => {
      const statement = assembler.expander.next();
      if (statement) dispatch(statement, assembler);
      else more = false;
    });
  }
  return assembler.instructions;
}

/** The result counts only if the unit has no errors. */
function assemblePass(source: string, file: string, origin: bigint, unit: Unit, registry: Registry): Assembly {
  const { diagnostics, sections, linker } = unit;
  const { pools } = readAll(source, { name: file }, unit, registry);
  const first = sections.all.find(({ isCode, size }) => isCode && size > 0) ?? sections.text;
  const sizeBeforePool = first.size;
  for (const section of sections.all) pools.write(section);
  readAll(stubSource(unit), { name: "<linker>", includedAt: 0 }, unit, registry);
  const placed = sections.layOut(origin, linker.got);
  const indirectFunctions = redirectIndirectFunctions(unit);
  for (const { statement, action } of unit.later) if (!diagnostics.has(statement)) diagnostics.attempt(action);

  const loaded = placed.filter(({ size }) => size > 0);
  const symbols = labelsOf(unit);
  // Labelled data before the code is skipped. Unlabelled data there is run, as instructions written with `.word`.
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
    platform: unit.platform,
    globals: globalsOf(unit, symbols),
    threadPointer: linker.threadPointer,
    indirectFunctions,
  };
}

/** Made apart from `assemble`, so that it keeps no hold on the source. */
function lineFinder(sections: readonly SectionBuilder[]): Assembly["lineAt"] {
  return (address) => {
    const section = sections.findLast((candidate) => candidate.address <= address);
    return section?.lines[Number(address - section.address) / 4] || undefined;
  };
}

function labelsOf({ symbols, now }: Unit): Map<string, bigint> {
  const labels = new Map<string, bigint>();
  for (const name of symbols.names) {
    const meaning = symbols.isTemporary(name) && !symbols.declared.has(name) ? undefined : symbols.known(name, now);
    if (typeof meaning === "object" && meaning.section.permissions)
      labels.set(name, meaning.section.address + BigInt(meaning.offset));
  }
  return labels;
}

function globalsOf({ symbols }: Unit, labels: Assembly["symbols"]): Assembly["globals"] {
  const globals = new Map<string, "global" | "weak">();
  for (const [name, binding] of symbols.declared)
    if (binding !== "local" && labels.has(name)) globals.set(name, binding);
  return globals;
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
