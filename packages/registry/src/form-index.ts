import { buildDecodeTree, candidatesFor, type DecodeTree } from "./decode-tree.js";
import { Form } from "./form.js";
import type { Instruction } from "./instruction.js";
import type { Plugin } from "./plugin.js";
import { mnemonicOf } from "./syntax.js";

/** Finds forms, always in the order of their plugins' declarations. */
export interface FormIndex {
  all(): readonly Form[];
  /** Those of aliases too. */
  mnemonics(): Iterable<string>;
  withMnemonic(mnemonic: string): Iterable<Form>;
  /** The few forms that may have this word. */
  candidatesFor(word: number): readonly Form[];
}

/** An instruction's own mnemonic and its aliases', with any repeats. */
export function mnemonicsOf({ mnemonic, aliases = [] }: Instruction): string[] {
  return [mnemonic, ...aliases.map(({ syntax }) => mnemonicOf(syntax))];
}

export function groupByMnemonic(forms: readonly Form[]): Map<string, Form[]> {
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

/** Reads every instruction at once, and refuses two that share a word. */
export class CheckedIndex implements FormIndex {
  readonly #forms: readonly Form[];
  readonly #tree: DecodeTree;
  #groups: Map<string, Form[]> | undefined;

  constructor(plugins: readonly Plugin[]) {
    this.#forms = plugins.flatMap((plugin) => plugin.instructions.map((instruction) => new Form(instruction, plugin)));
    this.#tree = buildDecodeTree(this.#forms);
  }

  all(): readonly Form[] {
    return this.#forms;
  }

  mnemonics(): Iterable<string> {
    return this.#byMnemonic.keys();
  }

  withMnemonic(mnemonic: string): Iterable<Form> {
    return this.#byMnemonic.get(mnemonic) ?? [];
  }

  candidatesFor(word: number): readonly Form[] {
    return candidatesFor(this.#tree, word);
  }

  get #byMnemonic(): Map<string, Form[]> {
    this.#groups ??= groupByMnemonic(this.#forms);
    return this.#groups;
  }
}
