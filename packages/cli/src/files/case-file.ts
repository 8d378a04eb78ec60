import { type Case, parseCase } from "@bfsim/cases";
import { InputError } from "@bfsim/state";
import { JsonError, parseLenientJson } from "./json.js";
import type { Source } from "./source.js";
import { LINE_TOO_LONG, type Line, readLines } from "./text.js";

export interface CaseLine {
  readonly line: number;
  /** Throws an `InputError` if the line is no case. */
  read(): Case;
}

const BLANK_OR_COMMENT = /^\s*(?:$|#|\/\/|\/\*.*\*\/\s*$)/;

/** The cases that each chunk of a file completes. */
export async function* readCases(source: Source): AsyncIterable<CaseLine[]> {
  for await (const lines of readLines(source)) {
    const cases: CaseLine[] = [];
    for (const line of lines) {
      if (line.text !== undefined && BLANK_OR_COMMENT.test(line.text)) continue;
      try {
        const testCase =
          readQuickly(line) ?? parseCase(JSON.stringify(await parseLenientJson(line.text ?? ""), keepingSign));
        cases.push({ line: line.number, read: () => testCase });
      } catch (error) {
        const reason =
          error instanceof JsonError ? `${error.message} at column ${error.column}` : (error as Error).message;
        cases.push({ line: line.number, read: () => refuse(reason) });
      }
    }
    yield cases;
  }
}

/** Leaves the lines that it cannot read to the parser that takes comments and knows columns. */
function readQuickly({ text }: Line): Case | undefined {
  if (text === undefined) return refuse(LINE_TOO_LONG);
  if (/^\s*[[{]\s*$/.test(text)) return refuse("a case is a whole JSON object on one line, as jq -c writes it");
  try {
    return parseCase(text);
  } catch {
    return undefined;
  }
}

function keepingSign(_: string, value: unknown): unknown {
  return Object.is(value, -0) ? "-0" : value;
}

function refuse(reason: string): never {
  throw new InputError(reason);
}
