import type { ValueNode } from "@humanwhocodes/momoa";
import { quoted } from "../terminal/phrases.js";

/** What is wrong with some JSON, and where. Lines and columns count from 1. */
export class JsonError extends Error {
  readonly line: number;
  readonly column: number;

  constructor(message: string, { line = 1, column = 1 }: { readonly line?: number; readonly column?: number }) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

/** Python's json module writes these bare. Strings and comments are matched only to be passed over. */
const NON_FINITE = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|\/\/.*|(-?Infinity|NaN)\b/g;

/**
 * Reads JSON as people write it, with comments, trailing commas, no-break spaces and NaN, and refuses a repeated key.
 * It is far slower than `JSON.parse`, but on Node 20 that gives no line and column.
 */
export async function parseLenientJson(text: string): Promise<unknown> {
  const { parse } = await import("@humanwhocodes/momoa");
  const plain = text
    .replace(/[\u00a0\u202f]/g, " ")
    .replace(/^[ \t]*#.*/gm, "")
    .replace(NON_FINITE, (token, word) => (word ? `"${word}"` : token));
  let root: ValueNode;
  try {
    root = parse(plain, { mode: "jsonc", allowTrailingCommas: true }).body;
  } catch (error) {
    if (error instanceof RangeError) throw new JsonError("not JSON: it is nested too deeply", {});
    const why = (error as Error).message.replace(/( found)?\. \(\d+:\d+\)$/, "").replace(/^./, (a) => a.toLowerCase());
    throw new JsonError(`not JSON: ${why.slice(0, 80).replace(/\p{Cc}/gu, "?")}`, error as JsonError);
  }
  return evaluate(root);
}

function evaluate(node: ValueNode): unknown {
  if (node.type === "Array") return node.elements.map((element) => evaluate(element.value));
  if (node.type !== "Object") return "value" in node ? node.value : null;
  const entries = new Map<string, unknown>();
  for (const { name, value } of node.members) {
    const key = name.type === "String" ? name.value : name.name;
    if (entries.has(key)) throw new JsonError(`${quoted(key)} is given twice`, name.loc.start);
    entries.set(key, evaluate(value));
  }
  return Object.fromEntries(entries);
}

/** What `JSON.parse` makes of the text, unless that fails or may have dropped a repeated key. */
export function parsePlainJson(text: string): unknown {
  try {
    const value = JSON.parse(text);
    let keys = 0;
    for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 1)) {
      if (text[at - 1] === '"' || text[at - 1] <= " ") keys++;
    }
    return keys === countKeys(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const members = Object.values(value);
  return members.reduce((sum, member) => sum + countKeys(member), Array.isArray(value) ? 0 : members.length);
}
