// A catalogue tells which words and mnemonics a plugin has before any of its instructions is defined. It is no part of
// the plugin interface: the command's build makes one for each plugin in its bundle, once it has checked them together.
import { Form } from "./form.js";
import { type FormIndex, groupByMnemonic, mnemonicsOf } from "./form-index.js";
import type { Instruction } from "./instruction.js";
import { type Forms, flatten, type Plugin } from "./plugin.js";

/** What is known beforehand of some instructions that are defined together. */
export interface Summary {
  /** With a space on each side of each, since one string is quicker to load than a list. */
  readonly mnemonics: string;
  /** Pairs of a mask and a value: first the bits that all have alike, and then each instruction's. */
  readonly patterns: ArrayLike<number>;
}

export interface CatalogueEntry extends Summary {
  define(): Instruction | Forms;
}

export function summaryOf(instructions: readonly Instruction[]): Summary {
  const [first] = instructions;
  const alike = instructions.reduce((bits, { mask, value }) => bits & mask & ~(value ^ first.value), -1);
  return {
    mnemonics: ` ${[...new Set(instructions.flatMap(mnemonicsOf))].join(" ")} `,
    patterns: Int32Array.of(alike, first.value & alike, ...instructions.flatMap(({ mask, value }) => [mask, value])),
  };
}

const catalogues = new WeakMap<Plugin, readonly CatalogueEntry[]>();

/** A plugin whose instructions are those of the entries, in order, each defined when it is first needed. */
export function cataloguedPlugin(header: Omit<Plugin, "instructions">, entries: readonly CatalogueEntry[]): Plugin {
  let instructions: readonly Instruction[] | undefined;
  const plugin = Object.freeze({
    ...header,
    get instructions() {
      instructions ??= Object.freeze(flatten(entries.map((entry) => entry.define())));
      return instructions;
    },
  });
  catalogues.set(plugin, entries);
  return plugin;
}

export function hasCatalogue(plugin: Plugin): boolean {
  return catalogues.has(plugin);
}

/** An entry of a catalogue, in one registry. */
class Shelf {
  readonly mnemonics: string;
  readonly patterns: ArrayLike<number>;
  readonly #entry: CatalogueEntry;
  readonly #plugin: Plugin;
  #forms: readonly Form[] | undefined;
  #groups: Map<string, Form[]> | undefined;

  constructor(entry: CatalogueEntry, plugin: Plugin) {
    this.mnemonics = entry.mnemonics;
    this.patterns = entry.patterns;
    this.#entry = entry;
    this.#plugin = plugin;
  }

  get forms(): readonly Form[] {
    this.#forms ??= flatten([this.#entry.define()]).map((instruction) => new Form(instruction, this.#plugin));
    return this.#forms;
  }

  withMnemonic(mnemonic: string): readonly Form[] {
    this.#groups ??= groupByMnemonic(this.forms);
    return this.#groups.get(mnemonic) ?? [];
  }
}

/** Defines only the instructions that a search reaches. It does not look for overlaps. */
export class CatalogueIndex implements FormIndex {
  readonly #shelves: readonly Shelf[];
  readonly #shelvesByMnemonic = new Map<string, readonly Shelf[]>();

  constructor(plugins: readonly Plugin[]) {
    this.#shelves = plugins.flatMap((plugin) => catalogues.get(plugin)?.map((entry) => new Shelf(entry, plugin)) ?? []);
  }

  all(): readonly Form[] {
    return this.#shelves.flatMap((shelf) => shelf.forms);
  }

  mnemonics(): Iterable<string> {
    return new Set(this.#shelves.flatMap((shelf) => shelf.mnemonics.trim().split(" ")));
  }

  *withMnemonic(mnemonic: string): Iterable<Form> {
    let shelves = this.#shelvesByMnemonic.get(mnemonic);
    if (!shelves) {
      const spaced = ` ${mnemonic} `;
      shelves = this.#shelves.filter((shelf) => shelf.mnemonics.includes(spaced));
      if (shelves.length > 0) this.#shelvesByMnemonic.set(mnemonic, shelves);
    }
    for (const shelf of shelves) yield* shelf.withMnemonic(mnemonic);
  }

  candidatesFor(word: number): readonly Form[] {
    const candidates = [];
    for (const shelf of this.#shelves) {
      const { patterns } = shelf;
      if ((word & patterns[0]) !== patterns[1]) continue;
      for (let at = 2; at < patterns.length; at += 2) {
        if ((word & patterns[at]) === patterns[at + 1]) candidates.push(shelf.forms[at / 2 - 1]);
      }
    }
    return candidates;
  }
}
