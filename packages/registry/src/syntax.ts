import { concatenate, extract, type Field } from "./encoding.js";
import type { Alias } from "./instruction.js";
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

const PLACEHOLDER = /<([^<>]+)>/g;
// Text comes a token at a time: a space, a word with its dots, or a sign.
const TOKEN = /<[^<>]+>|\(\??|[\w.]+|./g;

export function mnemonicOf(syntax: string): string {
  return /^[\w.]*/.exec(syntax)?.[0] ?? "";
}

function fieldNames({ operands }: Alias, placeholder: string, fields: ReadonlyMap<string, Field>): readonly string[] {
  return operands?.[placeholder]?.fields ?? [conventionalField(placeholder, fields)];
}

/** Throws unless the spelling accounts for each field and names no other. Cheap, since it runs on import. */
export function checkSpelling(spelling: Alias, fields: ReadonlyMap<string, Field>): void {
  const { syntax, where } = spelling;
  if (!/^[a-z][a-z\d.]*(?:$|\(?\?? )/.test(syntax))
    throw new Error(`"${syntax}" must start with a lower-case mnemonic`);
  if (syntax.split("(").length !== syntax.split(")").length) throw new Error(`"${syntax}" has unbalanced parentheses`);
  const used = where ? Object.keys(where) : [];
  for (const placeholder of syntax.match(PLACEHOLDER) ?? [])
    used.push(...fieldNames(spelling, placeholder.slice(1, -1), fields));
  for (const name of used) if (!fields.has(name)) throw new Error(`"${syntax}" needs a field ${name} in the encoding`);
  for (const name of fields.keys())
    if (!used.includes(name)) throw new Error(`"${syntax}" does not show the field ${name}`);
}

export function compileSyntax(spelling: Alias, fields: ReadonlyMap<string, Field>): Syntax {
  const mnemonic = mnemonicOf(spelling.syntax);
  const tokens = spelling.syntax.slice(mnemonic.length).match(TOKEN) ?? [];
  const slots: Slot[] = [];
  let next = 0;

  const slotFor = (placeholder: string): Slot => {
    const kind = spelling.operands?.[placeholder] ?? conventionalKind(placeholder);
    const names = fieldNames(spelling, placeholder, fields);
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
