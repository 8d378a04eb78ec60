import { didYouMean, type Feature } from "@bfsim/state";
import { buildDecodeTree, candidatesFor, type DecodeTree } from "./decode-tree.js";
import { deposit, formatWord } from "./encoding.js";
import { Form } from "./form.js";
import type { Decoded, Instruction } from "./instruction.js";
import { ParseError, Parser } from "./parser.js";
import { checkCompatible, type Plugin, PluginError } from "./plugin.js";
import { Scanner, type SourceContext } from "./scanner.js";
import { mnemonicOf } from "./syntax.js";

/** What a reference page says of an instruction. */
export interface Description {
  readonly instruction: Instruction;
  readonly plugin: Plugin;
  /** Each placeholder, with what may be written there. */
  readonly operands: readonly { readonly placeholder: string; readonly allowed: string }[];
  /** Each field of the encoding, with the bits of a word that hold it. */
  readonly fields: readonly { readonly name: string; readonly mask: number }[];
}

/** More distinct words than any program's hot code has. Past it, the memory of decoded words starts afresh. */
const REMEMBERED_WORDS = 1 << 16;

/** The instructions of some plugins, by word and by text. */
export class Registry {
  readonly plugins: readonly Plugin[];
  /** The features that the plugins bring. */
  readonly features: readonly Feature[];
  readonly #forms: readonly Form[];
  readonly #tree: DecodeTree;
  readonly #decoded = new Map<number, Decoded>();
  #formsByMnemonic: Map<string, Form[]> | undefined;

  /** Ignores a repeated plugin, and refuses two instructions that share a word. */
  constructor(plugins: readonly Plugin[]) {
    this.plugins = Object.freeze(withoutRepeats(plugins));
    this.features = Object.freeze(this.plugins.flatMap((plugin) => plugin.features));
    this.#forms = this.plugins.flatMap((plugin) =>
      plugin.instructions.map((instruction) => new Form(instruction, plugin)),
    );
    this.#tree = buildDecodeTree(this.#forms);
  }

  decode(word: number): Decoded | undefined {
    const remembered = this.#decoded.get(word | 0);
    if (remembered) return remembered;
    for (const form of candidatesFor(this.#tree, word)) {
      const decoded = form.decode(word);
      if (!decoded) continue;
      if (this.#decoded.size >= REMEMBERED_WORDS) this.#decoded.clear();
      this.#decoded.set(word | 0, decoded);
      return decoded;
    }
    return undefined;
  }

  /** The word as LLVM prints it, or as `.inst 0x…` if no instruction has it. */
  print(word: number): string {
    const form = candidatesFor(this.#tree, word).find((candidate) => candidate.decode(word));
    return form?.print(word) ?? `.inst ${formatWord(word)}`;
  }

  /** The word for one instruction, with no label or comment. Throws a `ParseError` if there is none. */
  parse(statement: string, context?: SourceContext): number {
    const scanner = new Scanner(statement, context);
    const name = scanner.match(/[\w.]*/y) as RegExpExecArray;
    const mnemonic = name[0];
    const forms = this.#byMnemonic.get(mnemonic);
    if (!forms) {
      if (!mnemonic) throw new ParseError("expected an instruction", name.index);
      const hint = didYouMean(mnemonic, this.#byMnemonic.keys());
      throw new ParseError(`no plugin has an instruction "${mnemonic.slice(0, 60)}"${hint}`, name.index);
    }
    const parser = new Parser(scanner);
    // Spellings that are never printed go last, as LLVM tries LDR's scaled offset before LDUR's.
    for (const lastResort of [false, true]) {
      for (const form of forms) {
        const { own, aliases } = form.compiled;
        for (const spelling of [own, ...aliases]) {
          if (spelling.mnemonic !== mnemonic || (spelling.printed === false) !== lastResort) continue;
          const word = parser.match(form, spelling);
          if (word !== undefined) return word;
        }
      }
    }
    throw parser.error();
  }

  /** Every mnemonic, those of aliases too. */
  get mnemonics(): string[] {
    return [...this.#byMnemonic.keys()].sort();
  }

  /** The instructions that can be written with a mnemonic, or all of them. */
  describe(mnemonic?: string): Description[] {
    const forms = mnemonic === undefined ? this.#forms : (this.#byMnemonic.get(mnemonic.toLowerCase()) ?? []);
    return forms.map(({ instruction, plugin, compiled }) => {
      const allowed = new Map(compiled.own.slots.map(({ placeholder, operand }) => [placeholder, operand.allowed]));
      return {
        instruction,
        plugin,
        operands: Array.from(allowed, ([placeholder, allowed]) => ({ placeholder, allowed })),
        fields: Array.from(compiled.fields, ([name, field]) => ({ name, mask: deposit(field, -1) >>> 0 })),
      };
    });
  }

  get #byMnemonic(): Map<string, Form[]> {
    if (this.#formsByMnemonic) return this.#formsByMnemonic;
    const index = new Map<string, Form[]>();
    const add = (mnemonic: string, form: Form): void => {
      const forms = index.get(mnemonic);
      if (!forms) index.set(mnemonic, [form]);
      else if (forms.at(-1) !== form) forms.push(form);
    };
    for (const form of this.#forms) {
      add(form.instruction.mnemonic, form);
      for (const alias of form.instruction.aliases ?? []) add(mnemonicOf(alias.syntax), form);
    }
    this.#formsByMnemonic = index;
    return index;
  }
}

/** A repeat may be a second copy of a package, so plugins are compared by what they declare. */
function withoutRepeats(plugins: readonly Plugin[]): Plugin[] {
  const byName = new Map<string, Plugin>();
  const declared = ({ instructions }: Plugin): string =>
    instructions.map(({ syntax, encoding }) => syntax + encoding).join();
  for (const plugin of plugins) {
    checkCompatible(plugin);
    const earlier = byName.get(plugin.name);
    if (!earlier) byName.set(plugin.name, plugin);
    else if (declared(earlier) !== declared(plugin))
      throw new PluginError(`two different plugins are named ${plugin.name}`);
  }
  return [...byName.values()];
}
