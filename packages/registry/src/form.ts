import { deposit, extract, type Field, fieldsOf, shouldBeOne } from "./encoding.js";
import type { Alias, Decoded, Instruction } from "./instruction.js";
import type { Plugin } from "./plugin.js";
import { compileSyntax, isDefined, type Part, type Slot, type Syntax } from "./syntax.js";

/** An instruction's own spelling or an alias, with the fields that it fixes. */
export interface CompiledSpelling extends Syntax {
  readonly printed: Alias["printed"];
  readonly where: readonly (readonly [Field, number | Field])[];
}

interface Compiled {
  readonly fields: ReadonlyMap<string, Field>;
  /** The word that assembling starts from, in which each field is zero. */
  readonly blank: number;
  readonly own: CompiledSpelling;
  readonly aliases: readonly CompiledSpelling[];
}

/** A registered instruction. Its syntax is compiled on first use, since a run needs few of thousands. */
export class Form {
  readonly instruction: Instruction;
  readonly plugin: Plugin;
  readonly mask: number;
  readonly value: number;
  #compiled: Compiled | undefined;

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

  has(word: number): boolean {
    return (word & this.mask) === this.value && this.compiled.own.slots.every((slot) => isDefined(slot, word));
  }

  decode(word: number): Decoded | undefined {
    if ((word & this.mask) !== this.value) return undefined;
    const { slots } = this.compiled.own;
    const operands: Record<string, number> = {};
    for (const { name, field, operand } of slots) {
      const value = operand.decode(extract(field, word));
      if (value === undefined) return undefined;
      operands[name] = value;
    }
    const registers = (name: string): string[] =>
      slots.find((slot) => slot.name === name)?.operand.registers?.(operands[name]) ?? [];
    return { word: word >>> 0, instruction: this.instruction, plugin: this.plugin, operands, registers };
  }

  print(word: number): string {
    const { own, aliases } = this.compiled;
    const { mnemonic, parts } = aliases.find((alias) => this.#prefers(alias, word)) ?? own;
    return mnemonic + printParts(parts, word);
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

function compile(instruction: Instruction): Compiled {
  const fields = fieldsOf(instruction.encoding);
  const field = (name: string): Field => fields.get(name) as Field;
  const compileSpelling = ({ syntax, operands, printed, where = {} }: Alias): CompiledSpelling => ({
    ...compileSyntax({ syntax, operands: { ...instruction.operands, ...operands } }, fields),
    printed,
    where: Object.entries(where).map(([name, bits]) => [field(name), typeof bits === "number" ? bits : field(bits)]),
  });
  const blank = (instruction.value | shouldBeOne(instruction.encoding)) >>> 0;
  return {
    fields,
    blank,
    own: compileSpelling(instruction),
    aliases: (instruction.aliases ?? []).map(compileSpelling),
  };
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
