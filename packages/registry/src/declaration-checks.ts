import type { Alias, Declaration, DescribedDeclaration, Instruction, Prefixable } from "./declarations.js";
import { extract, fieldsOf } from "./encoding.js";
import { conventionalField } from "./operands/conventions.js";
import { contains, parsePattern } from "./pattern.js";
import { mnemonicOf, mnemonicsOf, splitMnemonics } from "./syntax.js";

const PLACEHOLDER = /(?<=<)[^<>]+(?=>)/g;

let isTrusting = false;

/** Defines instructions without checking them, which a start has no time for. A test checks each built-in one. */
export function trusting<Defined>(define: () => Defined): Defined {
  const wasTrusting = isTrusting;
  isTrusting = true;
  try {
    return define();
  } finally {
    isTrusting = wasTrusting;
  }
}

export function checkBehaviour(declaration: DescribedDeclaration | Declaration): void {
  const { requires } = declaration;
  if (!requires?.features || !requires.mode) throw new Error("it needs `requires`, with features and a mode");
  const given = "behaviour" in declaration ? declaration.behaviour : declaration.bind;
  if (typeof given !== "function") throw new Error("it needs a `behaviour` function, or a `bind` function");
}

export function checkFields(declaration: Omit<Declaration, "bind">): void {
  if (isTrusting) return;
  const { encoding, aliases, operands, prefixable } = declaration;
  const fields = fieldsOf(encoding);
  for (const [name, field] of encoding.includes("[") ? fields : []) {
    if (extract(field, -1) !== 2 ** field.width - 1) throw new Error(`the pieces of ${name} overlap or leave a gap`);
  }
  const names = [...fields.keys()];
  checkSpelling(declaration, names);
  if (aliases) for (const alias of aliases) checkSpelling(alias, names, operands);
  if (prefixable) checkPrefixable(prefixable, names);
}

/** Throws unless the spelling accounts for each field and names no other. An alias has the `inherited` operands too. */
function checkSpelling(spelling: Alias, names: readonly string[], inherited?: Alias["operands"]): void {
  const { syntax, where, operands } = spelling;
  if (!mnemonicOf(syntax)) throw new Error(`"${syntax}" must start with a lower-case mnemonic`);
  if (/[()]/.test(syntax) && syntax.split("(").length !== syntax.split(")").length) {
    throw new Error(`"${syntax}" has unbalanced parentheses`);
  }
  const used = where ? Object.keys(where) : [];
  syntax.match(PLACEHOLDER)?.forEach((placeholder) => {
    const fields = (operands?.[placeholder] ?? inherited?.[placeholder])?.fields;
    if (fields) used.push(...fields);
    else used.push(conventionalField(placeholder, names));
  });
  const unknown = used.find((name) => !names.includes(name));
  if (unknown) throw new Error(`"${syntax}" needs a field ${unknown} in the encoding`);
  const hidden = names.find((name) => !used.includes(name));
  if (hidden) throw new Error(`"${syntax}" does not show the field ${hidden}`);
}

function checkPrefixable({ destination, predicate = destination }: Prefixable, fields: readonly string[]): void {
  for (const name of [destination, predicate]) {
    if (!fields.includes(name)) throw new Error(`\`prefixable\` names ${name}, which is no field`);
  }
}

/** Throws unless a group's summary describes its instructions. */
export function checkSummary(
  instructions: readonly Instruction[],
  mnemonics: string,
  encodings: readonly string[],
): void {
  if (isTrusting) return;
  checkMnemonics(instructions, mnemonics);
  checkEncodings(instructions, encodings);
}

function checkMnemonics(instructions: readonly Instruction[], mnemonics: string): void {
  const listed = new Set(splitMnemonics(mnemonics));
  const actual = new Set(instructions.flatMap(mnemonicsOf));
  if (listed.size === actual.size && [...actual].every((mnemonic) => listed.has(mnemonic))) return;
  throw new Error(`a group's mnemonics are "${[...listed].join(" ")}", but should be "${[...actual].join(" ")}"`);
}

function checkEncodings(instructions: readonly Instruction[], encodings: readonly string[]): void {
  const patterns = encodings.map(parsePattern);
  const stray = instructions.find((instruction) => !patterns.some((pattern) => contains(pattern, instruction)));
  if (stray) throw new Error(`"${stray.syntax}" is ${stray.encoding}, which fits none of its group's encodings`);
}
