import { LIMITS } from "./limits.js";
import { Problem, type SourceFile, Statement } from "./statement.js";

/** Whose syntax a source has, and so whose calling convention. */
export type Platform = "elf" | "apple";

const BLANK = /[^\S\r\n]*/y;
const SPECIAL = { elf: /[\r\n;"'\0]|\/[/*]/g, apple: /[\r\n;"'\0]|\/[/*]|%%/g };
const LINE_END = /[\r\n]/g;
const CHARACTER = /'\\?[^\r\n]'?/y;
const STRING_STOP = /\\[^\r\n]|["\r\n]/g;
// With a space after the "#", more must match: "# if the count is zero" is a comment.
const PREPROCESSOR =
  /^#(?:(?:include|define|undef|if|ifn?def|elif|else|endif|pragma|error)\b|\s+(?:include\s*["<]|(?:ifn?def|undef)\s+\w+\s*$|define\s+[A-Z_][A-Z_\d]*\b|(?:el)?if\s+(?:!|defined\b|[01]\s*$)))/;

/** Cuts a source into statements and drops its comments. For Apple, `;` starts a comment and `%%` ends a statement. */
export function* splitStatements(
  source: string,
  file: SourceFile,
  platform: Platform,
  report: (problem: Problem) => void,
): Generator<Statement, void> {
  const find = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    return pattern.exec(source)?.index ?? source.length;
  };
  const skip = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    return pattern.test(source) ? pattern.lastIndex : from + 1;
  };
  let line = 1;
  let lineStart = source.startsWith("\ufeff") ? 1 : 0;
  const abort = (at: number, message: string): void =>
    report(new Problem(new Statement("", { file, line, column: at - lineStart + 1 }), message, 0, true));
  const skipBlockComment = (from: number): number => {
    const end = source.indexOf("*/", from + 2);
    if (end < 0) abort(from, 'this comment has no "*/"');
    for (const { 0: ending, index } of source.slice(from, end).matchAll(/\r\n?|\n/g)) {
      line++;
      lineStart = from + index + ending.length;
    }
    return end + 2;
  };
  const skipString = (from: number): number => {
    let at = find(STRING_STOP, from + 1);
    while (source[at] === "\\") at = find(STRING_STOP, at + 2);
    return source[at] === '"' ? at + 1 : at;
  };

  if (source.length > LIMITS.source)
    abort(lineStart, `the source is longer than the limit of ${LIMITS.source} characters`);
  for (let at = lineStart; at < source.length; ) {
    at = skip(BLANK, at);
    while (source.startsWith("/*", at)) at = skip(BLANK, skipBlockComment(at));
    const origin = { file, line, column: at - lineStart + 1 };
    let text = "";
    if (source[at] === "#") {
      const comment = source.slice(at, find(LINE_END, at));
      at += comment.length;
      if (PREPROCESSOR.test(comment)) {
        const message = 'this line is for the C preprocessor; run the file through "clang -E" or "cpp" first';
        report(new Problem(new Statement(comment, origin), message));
      }
    }
    for (let start = at; ; ) {
      at = find(SPECIAL[platform], at);
      const character = source[at];
      if (character === '"') at = skipString(at);
      else if (character === "'") at = skip(CHARACTER, at);
      else if (character === "\0") abort(at, "this is no assembly text: it holds a NUL character");
      else {
        text += source.slice(start, at);
        if (character !== "/" && (character !== ";" || platform === "elf")) break;
        const isBlock = source.startsWith("/*", at);
        const end = isBlock ? skipBlockComment(at) : find(LINE_END, at);
        if (isBlock) text += " ".repeat(end - at);
        start = at = end;
      }
    }
    const statement = new Statement(text.trimEnd(), origin);
    if (statement.text.length > LIMITS.line)
      report(new Problem(statement, `the line is longer than the limit of ${LIMITS.line} characters`));
    else if (statement.text) yield statement;
    const separator = source[at];
    at += separator === "%" || source.startsWith("\r\n", at) ? 2 : 1;
    if (separator !== ";" && separator !== "%") {
      line++;
      lineStart = at;
    }
  }
}
