import { didYouMean, type Feature } from "@bfsim/state";
import { hexWord } from "@bfsim/state/internal";
import type { SourceContext } from "./cursor.js";
import type { Decoded, Instruction, Plugin } from "./declarations.js";
import { deposit } from "./encoding.js";
import { likelySpace } from "./encoding-space.js";
import { featurePrecedences, featuresOf } from "./features.js";
import { FormIndex, type Found } from "./form-index.js";
import { findLeftOut, type LeftOut } from "./left-out.js";
import { ParseError, Parser } from "./parser.js";
import { distinctPlugins, isOutside, type Precedence } from "./plugin.js";
import { isReserved } from "./reserved-words.js";
import { Scanner } from "./scanner.js";
import type { Shelf } from "./shelf.js";

/** What a reference page says of an instruction. */
export interface Description {
  readonly instruction: Instruction;
  readonly plugin: Plugin;
  /** Each placeholder, with what may be written there. */
  readonly operands: readonly { readonly placeholder: string; readonly allowed: string }[];
  /** Each field of the encoding, with the bits of a word that hold it. */
  readonly fields: readonly { readonly name: string; readonly mask: number }[];
  /** The word in which each field is zero, and each bit that decoding ignores is as an assembler writes it. */
  readonly blank: number;
}

/** More distinct words than any program's hot code has. Past it, the memory of decoded words starts afresh. */
const REMEMBERED_WORDS = 1 << 16;

/** The instructions of some plugins, by word and by text. */
export class Registry {
  readonly plugins: readonly Plugin[];
  /** The features that the plugins bring. */
  readonly features: readonly Feature[];
  readonly #forms: FormIndex;
  readonly #decoded = new Map<number, Found>();

  /**
   * Ignores a repeated plugin, and refuses two instructions that share a word. An outside plugin, however, keeps a word
   * or a feature's name that the built-in plugins gained after their first release.
   */
  constructor(plugins: readonly Plugin[]) {
    this.plugins = Object.freeze(distinctPlugins(plugins));
    this.features = Object.freeze(featuresOf(this.plugins));
    this.#forms = new FormIndex(this.plugins);
  }

  /** What outside plugins keep, though bfsim has it too. */
  get precedences(): Precedence[] {
    const instructions = this.#forms.overrides.map(({ outside, builtIn }) => ({
      plugin: outside.plugin,
      kind: "instruction" as const,
      name: outside.instruction.syntax,
      over: builtIn.plugin.name,
    }));
    return [...instructions, ...featurePrecedences(this.plugins)];
  }

  decode(word: number): Decoded | undefined {
    const remembered = this.#decoded.get(word | 0);
    if (remembered) return remembered.decoded;
    const found = this.#forms.withWord(word);
    return found && this.#remember(found);
  }

  #remember(found: Found): Decoded {
    if (this.#decoded.size >= REMEMBERED_WORDS) this.#decoded.clear();
    this.#decoded.set(found.decoded.word | 0, found);
    return found.decoded;
  }

  /** The word as LLVM prints it, or as an `.inst` directive if no instruction has it. */
  print(word: number): string {
    // It remembers nothing itself: a listing meets most words once, and keeping them costs more than finding them.
    const found = this.#decoded.get(word | 0) ?? this.#forms.withWord(word);
    return found?.form.print(word) ?? `.inst ${hexWord(word)}`;
  }

  /** The word for one instruction, with no label or comment. Throws a `ParseError` if there is none. */
  parse(statement: string, context?: SourceContext): number {
    const scanner = new Scanner(statement, context);
    const name = scanner.match(/[\w.]*/y) as RegExpExecArray;
    const mnemonic = name[0];
    if (!mnemonic) throw new ParseError("expected an instruction", name.index);
    const operandsStart = scanner.position;
    const shelves = this.#forms.withMnemonic(mnemonic);
    const outside = shelves.filter(({ plugin }) => isOutside(plugin));
    if (shelves.length > 1 && outside.length === 0) {
      // No text is shared by built-in forms of different spaces, so a word of this space is what the whole search would find.
      const space = likelySpace(statement.slice(operandsStart).toLowerCase());
      const likely = match(
        new Parser(scanner),
        mnemonic,
        shelves.filter((shelf) => shelf.reaches(space)),
      );
      if (likely && space.some(({ mask, value }) => (likely.decoded.word & mask) === value))
        return this.#wordOf(likely);
      scanner.position = operandsStart;
    }
    const parser = new Parser(scanner);
    const found = match(parser, mnemonic, shelves);
    if (found) {
      // An outside plugin keeps its text, as it keeps its words.
      const isSettled = outside.length === 0 || isReserved(found.decoded.word);
      return this.#wordOf(isSettled ? found : (match(parser, mnemonic, outside) ?? found));
    }
    const leftOut = this.leftOut(statement);
    if (leftOut) throw new ParseError(leftOut.reason, name.index);
    if (shelves.length > 0) throw parser.error();
    const hint = didYouMean(mnemonic, this.#forms.mnemonics());
    throw new ParseError(`no plugin has an instruction "${mnemonic.slice(0, 60)}"${hint}`, name.index);
  }

  /** A word that is assembled is soon decoded, which then needs no search unless an outside plugin may keep it. */
  #wordOf(found: Found): number {
    const { word } = found.decoded;
    if (!this.#decoded.has(word | 0) && !this.#forms.mayBeOutside(word)) this.#remember(found);
    return word;
  }

  /** Names a word or a statement that these plugins lack, if it is an instruction of A64 that bfsim leaves out. */
  leftOut(instruction: number | string): LeftOut | undefined {
    if (typeof instruction === "number" && this.decode(instruction)) return undefined;
    return findLeftOut(instruction, (mnemonic) => this.#forms.withMnemonic(mnemonic).length > 0);
  }

  /** Every mnemonic, those of aliases too. */
  get mnemonics(): string[] {
    return [...this.#forms.mnemonics()].sort();
  }

  /** The instructions that can be written with a mnemonic, or all of them, which also looks for every overlap. */
  describe(mnemonic?: string): Description[] {
    const name = mnemonic?.toLowerCase();
    const forms =
      name === undefined
        ? this.#forms.all()
        : this.#forms.withMnemonic(name).flatMap((shelf) => shelf.withMnemonic(name));
    return Array.from(forms, ({ instruction, plugin, compiled, own }) => {
      const allowed = new Map(own.slots.map(({ placeholder, operand }) => [placeholder, operand.allowed]));
      return {
        instruction,
        plugin,
        operands: Array.from(allowed, ([placeholder, allowed]) => ({ placeholder, allowed })),
        fields: Array.from(compiled.fields, ([name, field]) => ({ name, mask: deposit(field, -1) >>> 0 })),
        blank: compiled.blank,
      };
    });
  }
}

/** The first spelling on these shelves that the statement has. */
function match(parser: Parser, mnemonic: string, shelves: readonly Shelf[]): Found | undefined {
  // Spellings that are never printed go last, as LLVM tries LDR's scaled offset before LDUR's.
  for (const lastResort of [false, true]) {
    for (const shelf of shelves) {
      for (const form of shelf.withMnemonic(mnemonic)) {
        for (const spelling of form.spellings(mnemonic)) {
          if ((spelling.printed === false) !== lastResort) continue;
          const decoded = parser.match(form, spelling);
          if (decoded) return { form, decoded };
        }
      }
    }
  }
  return undefined;
}
