import type { Platform } from "./split.js";
import { type Statement, unquoted } from "./statement.js";

interface Parameter {
  readonly name: string;
  readonly qualifier: string | undefined;
  readonly fallback: string;
}

const ARGUMENT_TOKEN = /"(?:\\.|[^"\\])*"?|'\\?.'|[(),]|\s+/g;
const OPERATOR = /[-+*/%|&^<>=~!]/;

/**
 * Splits at commas. ELF's syntax also splits at spaces that have no operator beside them. Quotes and parentheses hold
 * a part together.
 */
export function splitArguments(list: Statement, platform: Platform = "elf"): Statement[] {
  if (platform === "apple") return list.list();
  const { text } = list;
  if (!text) return [];
  const parts = [];
  let start = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(ARGUMENT_TOKEN)) {
    const end = index + token.length;
    if (token === "(") depth++;
    else if (token === ")") depth--;
    const beside = text[index - 1] + text[end];
    const separates = token === "," || (!token.trim() && !OPERATOR.test(beside) && !beside.includes(","));
    if (!separates || depth > 0) continue;
    parts.push(list.slice(start, index));
    start = end;
  }
  return [...parts, list.slice(start)];
}

/** An argument's text without its quotes and spaces. ELF's syntax keeps the spaces that are inside parentheses. */
export function argumentValue(text: string, platform: Platform = "elf"): string {
  let depth = 0;
  return text.replace(ARGUMENT_TOKEN, (token) => {
    if (token === "(") depth++;
    else if (token === ")") depth--;
    return unquoted(depth > 0 && platform === "elf" ? token : token.trim());
  });
}

export class Macro {
  readonly name: string;
  readonly #parameters: readonly Parameter[];
  /** How often it has been called, which `\+` gives. */
  calls = 0;

  constructor(
    heading: Statement,
    readonly body: readonly Statement[],
  ) {
    const [name = heading, ...parameters] = splitArguments(heading);
    if (!/^[A-Za-z_.$][\w.$]*$/.test(name.text)) name.fail("expected the name of the macro");
    this.name = name.text;
    this.#parameters = parameters.map((parameter) => {
      const [, name, qualifier, fallback = ""] =
        /^(\w+)(?::(req|vararg))?(?:\s*=\s*(.*))?$/s.exec(parameter.text) ??
        parameter.fail(`expected a parameter such as a, a=1, a:req or a:vararg, not ${parameter.quoted}`);
      return { name, qualifier, fallback: argumentValue(fallback) };
    });
  }

  /** The text of each parameter in one call. */
  bind(list: Statement, platform: Platform): Map<string, string> {
    const parameters = this.#parameters;
    const values = new Map(parameters.map(({ name, fallback }) => [name, fallback]));
    const given = splitArguments(list, platform);
    let position = 0;
    for (const [index, argument] of given.entries()) {
      const [, keyword, value] = /^(\w+)\s*=(?!=)\s*(.*)$/s.exec(argument.text) ?? [];
      if (keyword && values.has(keyword)) {
        if (value) values.set(keyword, argumentValue(value, platform));
        continue;
      }
      const { name, qualifier } =
        parameters[position++] ?? argument.fail(`too many arguments: "${this.name}" takes ${parameters.length}`);
      if (qualifier === "vararg") {
        const rest = list.text.slice(startOf(given, index, list.text));
        if (rest) values.set(name, rest);
        break;
      }
      if (argument.text) values.set(name, argumentValue(argument.text, platform));
    }
    const missing = parameters.find(({ name, qualifier }) => qualifier === "req" && !values.get(name));
    if (missing) list.fail(`"${this.name}" needs a value for "${missing.name}"`);
    return values;
  }
}

/** Where one of the parts of a text starts. */
function startOf(parts: readonly Statement[], index: number, text: string): number {
  let at = 0;
  for (const part of parts.slice(0, index)) {
    at += part.text.length;
    at += /^\s*,?\s*/.exec(text.slice(at))?.[0].length ?? 0;
  }
  return at;
}
