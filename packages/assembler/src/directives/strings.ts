import type { Statement } from "../statement.js";

const ESCAPES: Readonly<Record<string, number>> = { b: 8, t: 9, n: 10, f: 12, r: 13, '"': 34, "'": 39, "\\": 92 };
const PIECE = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]+)|(.))|[^\\"]+|"\s*/gsy;

/** The bytes of one or more strings side by side, in UTF-8. */
export function stringBytes(literal: Statement): number[] {
  if (!literal.text.startsWith('"')) literal.fail(`expected a string in double quotes, not ${literal.quoted}`);
  const bytes: number[] = [];
  const addText = (text: string): void => {
    for (const byte of new TextEncoder().encode(text)) bytes.push(byte);
  };
  let inside = false;
  for (const { 0: piece, 1: octal, 2: hexadecimal, 3: letter, index } of literal.text.matchAll(PIECE)) {
    if (piece.startsWith('"')) {
      inside = !inside;
      if (inside) addText(piece.slice(1));
    } else if (!inside) literal.fail("expected a comma after the string", index);
    else if (octal && Number.parseInt(octal, 8) > 255) literal.fail(`${piece} does not fit in a byte`, index);
    else if (octal) bytes.push(Number.parseInt(octal, 8));
    else if (hexadecimal) bytes.push(Number.parseInt(hexadecimal.slice(-2), 16));
    else if (letter) bytes.push(ESCAPES[letter] ?? literal.fail(`${piece} is no known escape`, index));
    else addText(piece);
  }
  return inside ? literal.fail("this string has no closing quote") : bytes;
}
