import { trusting } from "./declaration-checks.js";
import type { Instruction, Plugin } from "./declarations.js";
import type { EncodingSpace } from "./encoding-space.js";
import { Form } from "./form.js";
import type { FormGroup } from "./group.js";
import { intersects, type Pattern, parsePattern } from "./pattern.js";
import { isBuiltIn, isGroup, PluginError, partsOf } from "./plugin.js";
import { mnemonicsOf, splitMnemonics } from "./syntax.js";

/** A group in one registry. It answers from the group's summary for as long as it can. */
export class Shelf {
  readonly plugin: Plugin;
  /** False for instructions that came with no summary, which are defined from the start. */
  readonly isOnDemand: boolean;
  readonly #group: FormGroup;
  readonly #spaces = new Map<EncodingSpace, boolean>();
  #forms: readonly Form[] | undefined;
  #patterns: readonly Pattern[] | undefined;
  #byMnemonic: Map<string, Form[]> | undefined;

  constructor(group: FormGroup, plugin: Plugin) {
    this.plugin = plugin;
    this.isOnDemand = group.encodings !== undefined;
    this.#group = group;
  }

  get forms(): readonly Form[] {
    this.#forms ??= this.#blamingPlugin(() => this.#define()).map((instruction) => {
      if (typeof instruction?.mask === "number") return new Form(instruction, this.plugin);
      throw new PluginError(`${this.plugin.name} has an instruction that defineInstruction did not make`);
    });
    return this.#forms;
  }

  get isDefined(): boolean {
    return this.#forms !== undefined;
  }

  /** Each of its words fits one of these. */
  get patterns(): readonly Pattern[] {
    this.#patterns ??= this.#blamingPlugin(() => this.#group.encodings?.map(parsePattern)) ?? this.forms;
    return this.#patterns;
  }

  get mnemonics(): Iterable<string> {
    const { mnemonics } = this.#group;
    return mnemonics === undefined ? this.#formsByMnemonic.keys() : splitMnemonics(mnemonics);
  }

  mayHave(words: Pattern): boolean {
    const { patterns } = this;
    for (let at = 0; at < patterns.length; at++) if (intersects(patterns[at], words)) return true;
    return false;
  }

  reaches(space: EncodingSpace): boolean {
    if (!this.#spaces.has(space))
      this.#spaces.set(
        space,
        space.some((words) => this.mayHave(words)),
      );
    return this.#spaces.get(space) as boolean;
  }

  hasMnemonic(mnemonic: string): boolean {
    if (this.#group.mnemonics?.includes(mnemonic) === false) return false;
    return [...this.mnemonics].includes(mnemonic);
  }

  withMnemonic(mnemonic: string): readonly Form[] {
    return this.#formsByMnemonic.get(mnemonic) ?? [];
  }

  get #formsByMnemonic(): Map<string, Form[]> {
    this.#byMnemonic ??= groupByMnemonic(this.forms);
    return this.#byMnemonic;
  }

  #define(): readonly Instruction[] {
    return isBuiltIn(this.plugin) ? trusting(() => this.#group.instructions) : this.#group.instructions;
  }

  #blamingPlugin<T>(read: () => T): T {
    try {
      return read();
    } catch (cause) {
      throw new PluginError(`${this.plugin.name}: ${cause instanceof Error ? cause.message : cause}`, { cause });
    }
  }
}

/** A shelf for each of a plugin's groups, and for each run of instructions between them. */
export function shelvesOf(plugin: Plugin): Shelf[] {
  const groups: FormGroup[] = [];
  let run: Instruction[] | undefined;
  for (const item of partsOf(plugin).contents) {
    if (isGroup(item)) {
      groups.push(item);
      run = undefined;
    } else if (run) run.push(item);
    else {
      run = [item];
      groups.push({ instructions: run });
    }
  }
  return groups.map((group) => new Shelf(group, plugin));
}

function groupByMnemonic(forms: readonly Form[]): Map<string, Form[]> {
  const groups = new Map<string, Form[]>();
  for (const form of forms) {
    for (const mnemonic of mnemonicsOf(form.instruction)) {
      const group = groups.get(mnemonic);
      if (!group) groups.set(mnemonic, [form]);
      else if (group.at(-1) !== form) group.push(form);
    }
  }
  return groups;
}
