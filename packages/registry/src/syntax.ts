import type { Alias, Instruction } from "./declarations.js";
import { concatenate, extract, type Field } from "./encoding.js";
import type { Operand } from "./operand.js";
import { conventionalField, conventionalKind } from "./operands/conventions.js";

/** An operand in its place in an encoding. */
export interface Slot {
  readonly placeholder: string;
  /** What `bind` knows it by. */
  readonly name: string;
  readonly field: Field;
  readonly operand: Operand;
}

export type Part =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "operand"; readonly slot: Slot }
  | {
      readonly kind: "optional";
      readonly parts: readonly Part[];
      readonly slots: readonly Slot[];
      readonly silent: boolean;
    };

/** A spelling, ready to print and to parse. */
export interface Syntax {
  readonly mnemonic: string;
  readonly parts: readonly Part[];
  readonly slots: readonly Slot[];
}

// Text comes a token at a time: a space, a word with its dots, or a sign.
const TOKEN = /<[^<>]+>|\(\??|[\w.]+|./g;
const MNEMONIC = /^[a-z][a-z\d.]*(?=$|\(?\?? )/;

export function mnemonicOf(syntax: string): string {
  return MNEMONIC.exec(syntax)?.[0] ?? "";
}

export function splitMnemonics(mnemonics: string): string[] {
  return mnemonics.match(/\S+/g) ?? [];
}

/** An instruction's own mnemonic and its aliases', with any repeats. */
export function mnemonicsOf({ mnemonic, aliases = [] }: Instruction): string[] {
  return [mnemonic, ...aliases.map(({ syntax }) => mnemonicOf(syntax))];
}

export function compileSyntax(spelling: Alias, fields: ReadonlyMap<string, Field>): Syntax {
  const mnemonic = mnemonicOf(spelling.syntax);
  const tokens = spelling.syntax.slice(mnemonic.length).match(TOKEN) ?? [];
  const slots: Slot[] = [];
  let next = 0;

  const slotFor = (placeholder: string): Slot => {
    const kind = spelling.operands?.[placeholder] ?? conventionalKind(placeholder);
    const names = kind.fields ?? [conventionalField(placeholder, [...fields.keys()])];
    const field = concatenate(names.map((name) => fields.get(name) as Field));
    return { placeholder, name: kind.fields ? placeholder : names[0], field, operand: kind(field.width) };
  };
  const readParts = (): Part[] => {
    const parts: Part[] = [];
    for (let token = tokens[next++]; token !== undefined && token !== ")"; token = tokens[next++]) {
      const firstSlot = slots.length;
      if (token[0] === "(")
        parts.push({ kind: "optional", parts: readParts(), slots: slots.slice(firstSlot), silent: token === "(?" });
      else if (token[0] !== "<") parts.push({ kind: "text", text: token });
      else {
        slots.push(slotFor(token.slice(1, -1)));
        parts.push({ kind: "operand", slot: slots[firstSlot] });
      }
    }
    return parts;
  };
  return { mnemonic, parts: readParts(), slots };
}

/** Whether the operand's bits in this word are not reserved. */
export function isDefined({ field, operand }: Slot, word: number): boolean {
  return operand.decode(extract(field, word)) !== undefined;
}
