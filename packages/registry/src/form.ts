import type { Alias, Decoded, Instruction, Plugin } from "./declarations.js";
import { deposit, extract, type Field, fieldsOf, shouldBeOne } from "./encoding.js";
import { compileSyntax, isDefined, mnemonicOf, type Part, type Slot, type Syntax } from "./syntax.js";

/** An instruction's own spelling or an alias, with the fields that it fixes. */
export interface CompiledSpelling extends Syntax {
  readonly printed: Alias["printed"];
  readonly where: readonly (readonly [Field, number | Field])[];
}

interface Compiled {
  readonly fields: ReadonlyMap<string, Field>;
  /** The word that assembling starts from, in which each field is zero. */
  readonly blank: number;
}

/** A registered instruction. Its syntax is compiled on first use, since a run needs few of thousands. */
export class Form {
  readonly instruction: Instruction;
  readonly plugin: Plugin;
  readonly mask: number;
  readonly value: number;
  #compiled: Compiled | undefined;
  #own: CompiledSpelling | undefined;
  #aliases: readonly CompiledSpelling[] | undefined;
  #byMnemonic: Map<string, readonly CompiledSpelling[]> | undefined;

  constructor(instruction: Instruction, plugin: Plugin) {
    this.instruction = instruction;
    this.plugin = plugin;
    this.mask = instruction.mask | 0;
    this.value = instruction.value | 0;
  }

  get compiled(): Compiled {
    this.#compiled ??= compile(this.instruction);
    return this.#compiled;
  }

  get own(): CompiledSpelling {
    this.#own ??= this.#compileSpelling(this.instruction);
    return this.#own;
  }

  /** The ways to write it with this mnemonic. */
  spellings(mnemonic: string): readonly CompiledSpelling[] {
    this.#byMnemonic ??= new Map();
    let spellings = this.#byMnemonic.get(mnemonic);
    if (!spellings) {
      const { instruction } = this;
      spellings = [instruction, ...(instruction.aliases ?? [])]
        .filter(({ syntax }) => mnemonicOf(syntax) === mnemonic)
        .map((spelling) => (spelling === instruction ? this.own : this.#compileSpelling(spelling)));
      this.#byMnemonic.set(mnemonic, spellings);
    }
    return spellings;
  }

  decode(word: number): Decoded | undefined {
    if ((word & this.mask) !== this.value) return undefined;
    const { slots } = this.own;
    const operands: Record<string, number> = {};
    for (let at = 0; at < slots.length; at++) {
      const { name, field, operand } = slots[at];
      const value = operand.decode(extract(field, word));
      if (value === undefined) return undefined;
      operands[name] = value;
    }
    const registers = (name: string): string[] =>
      slots.find((slot) => slot.name === name)?.operand.registers?.(operands[name]) ?? [];
    return { word: word >>> 0, instruction: this.instruction, plugin: this.plugin, operands, registers };
  }

  print(word: number): string {
    this.#aliases ??= (this.instruction.aliases ?? []).map((alias) => this.#compileSpelling(alias));
    const { mnemonic, parts } = this.#aliases.find((alias) => this.#prefers(alias, word)) ?? this.own;
    return mnemonic + printParts(parts, word);
  }

  #compileSpelling({ syntax, operands, printed, where = {} }: Alias): CompiledSpelling {
    const { fields } = this.compiled;
    const field = (name: string): Field => fields.get(name) as Field;
    const { mnemonic, parts, slots } = compileSyntax(
      { syntax, operands: { ...this.instruction.operands, ...operands } },
      fields,
    );
    return {
      mnemonic,
      parts,
      slots,
      printed,
      where: Object.entries(where).map(([name, bits]) => [field(name), typeof bits === "number" ? bits : field(bits)]),
    };
  }

  #prefers(alias: CompiledSpelling, word: number): boolean {
    const { printed = true, where, slots } = alias;
    if (!printed || !where.every(([field, bits]) => extract(field, word) === fixedBits(bits, word))) return false;
    if (!slots.every((slot) => isDefined(slot, word))) return false;
    if (printed === true) return true;
    return printed(
      Object.fromEntries(Array.from(this.compiled.fields, ([name, field]) => [name, extract(field, word)])),
    );
  }
}

function fixedBits(bits: number | Field, word: number): number {
  return typeof bits === "number" ? bits : extract(bits, word);
}

/** Adds to a parsed word the fields that its alias does not show. */
export function withFixedFields({ where }: CompiledSpelling, parsed: number): number {
  return where.reduce((word, [field, bits]) => word | deposit(field, fixedBits(bits, word)), parsed);
}

function compile({ encoding, value }: Instruction): Compiled {
  return { fields: fieldsOf(encoding), blank: (value | shouldBeOne(encoding)) >>> 0 };
}

function printParts(parts: readonly Part[], word: number): string {
  const isOmitted = ({ field, operand }: Slot): boolean => extract(field, word) === (operand.omitted ?? 0);
  let text = "";
  for (const part of parts) {
    if (part.kind === "text") text += part.text;
    else if (part.kind === "operand") text += part.slot.operand.print(extract(part.slot.field, word));
    else if (!part.silent && (part.slots.length === 0 || !part.slots.every(isOmitted)))
      text += printParts(part.parts, word);
  }
  return text;
}
