import { stripVTControlCharacters } from "node:util";
import type { Problem } from "../errors.js";
import { quoted } from "../terminal/phrases.js";

export interface WordList {
  readonly words: number[];
  readonly problems: Problem[];
  /** Whether some were bare hex digits, which people copy in either byte order. */
  bare: boolean;
}

const FULL_WORD = /^0x[\da-f]{8}$/i;
/** A semicolon starts a comment, unless a directive or another word follows it. */
const COMMENT =
  /\/\*.*?\*\/|(?:\/\/|[#@]|;(?!\s*(?:\.(?:inst|word|long|4byte|byte)\b|(?:0x)?[\da-f]{8}\s*(?:;|$)))).*/gi;
const LISTING_HEADER = /^(?:\S.*:\s+file format \S+|Disassembly of section .*:|[\da-f]+ <.*>:)\s*$/i;
/** An address, then a word or its four bytes, then text. A second word would make it a hex dump. */
const LISTING_LINE = /^\s*[\da-f]+:\s+([\da-f]{8}|(?:[\da-f]{2}\s){3}[\da-f]{2})(?!\S)(?!\s+[\da-f]{8}(?!\S))/i;
const LISTING_ADDRESS = /^\s*[\da-f]+:\s+(?!R_AARCH64_)\S/i;
const SHOWN_ENCODING = /^(.*\bencoding:\s*)(\[.*\])/;
/** A label, or the address in a debugger's dump of words. */
const LABEL = /^\s*(?:[a-z_.$][\w.$]*|\d{1,3}|0x[\da-f]+(?: <.*>)?):/i;
const DIRECTIVE = /^\s*\.(inst|word|long|4byte|byte)\b/i;
const SECTION = /^\s*(?:\.text|\.\.\.)\s*$/i;

/** Reads words with or without `0x`, `.inst` lines, objdump listings, and llvm-mc's lists of bytes. */
export function parseWordList(text: string): WordList {
  const reader = new WordReader();
  const uncommented = stripVTControlCharacters(text).replace(/^[ \t]*\/\*[\s\S]*?\*\//gm, (comment) =>
    comment.replace(/[^\n]/g, " "),
  );
  for (const line of uncommented.split("\n")) reader.read(line);
  reader.endBytes();
  return reader.list;
}

const blank = (text: string): string => " ".repeat(text.length);

class WordReader {
  readonly list: WordList = { words: [], problems: [], bare: false };
  #line = 0;
  #inListing = false;
  /** The run of bytes that is being read, which may span lines. */
  #run: { bytes: number[]; line: number; column: number; prefixed: boolean } | undefined;

  read(line: string): void {
    this.#line++;
    if (FULL_WORD.test(line)) this.#addWord(Number(line));
    else if (LISTING_HEADER.test(line)) this.#inListing = true;
    else if (!this.#readListing(line) && !SECTION.test(line)) this.#readTokens(line);
  }

  endBytes(): void {
    if (!this.#run) return;
    const { bytes, line, column, prefixed } = this.#run;
    const { words, problems } = this.list;
    this.#run = undefined;
    if (bytes.length % 4 === 0) {
      const stored = Buffer.from(bytes);
      for (let at = 0; at < stored.length; at += 4) words.push(stored.readUInt32LE(at));
    } else if (bytes.length === 1 && prefixed) words.push(bytes[0]);
    else problems.push({ line, column, message: `a word has 4 bytes, but this list has ${bytes.length}` });
  }

  #readListing(line: string): boolean {
    const digits = LISTING_LINE.exec(line)?.[1];
    if (digits) this.#addWord(Number.parseInt(digits.split(/\s/).reverse().join(""), 16));
    else if (this.#inListing && (LISTING_ADDRESS.test(line) || line.startsWith("Contents of section"))) {
      this.#refuse(1, "this line of the listing shows no instruction word; make it with plain objdump -d");
    }
    // A listing's other lines are relocations and source code.
    return digits !== undefined || this.#inListing;
  }

  #readTokens(line: string): void {
    const shown = SHOWN_ENCODING.exec(line);
    const code = shown ? blank(shown[1]) + shown[2] : line.replace(COMMENT, blank).replace(LABEL, blank);
    for (const { 0: statement, index } of code.matchAll(/[^;]+/g)) this.#readStatement(statement, index + 1);
  }

  #readStatement(code: string, start: number): void {
    const directive = DIRECTIVE.exec(code)?.[1].toLowerCase();
    for (const { 0: token, index } of code.replace(DIRECTIVE, blank).matchAll(/[^\s,[\]"]+/g)) {
      const column = start + index;
      const refusal = directive ? this.#readOperand(token, directive, column) : this.#readHex(token, column);
      if (!refusal) continue;
      this.#refuse(column, `expected ${refusal}, not ${quoted(token)}`);
      return;
    }
  }

  /** As in any assembler, a directive's number without `0x` is decimal. Gives what was expected, if it is not there. */
  #readOperand(token: string, directive: string, column: number): string | undefined {
    const bits = directive === "byte" ? 8 : 32;
    const value = /^(0x[\da-f]+|0b[01]+|0|[1-9]\d*)$/i.test(token) ? Number(token) : Number.NaN;
    if (!(value < 2 ** bits)) return `a number of ${bits} bits`;
    if (bits === 8) this.#addByte(value, column, false);
    else this.#addWord(value);
    return undefined;
  }

  #readHex(token: string, column: number): string | undefined {
    // Without 0x, other lengths are more likely a hex dump's groups, or a mnemonic: "bfadd" is five hex digits.
    const match = /^(?:0x([\da-f]{1,8})|([\da-f]{2}|[\da-f]{7,8}))$/i.exec(token);
    if (!match) return "a word such as 0x65020020 or 65020020, or its four bytes";
    const digits = match[1] ?? match[2];
    if (match[2]) this.list.bare = true;
    if (digits.length > 2) this.#addWord(Number.parseInt(digits, 16));
    else this.#addByte(Number.parseInt(digits, 16), column, !match[2]);
    return undefined;
  }

  #addWord(word: number): void {
    this.endBytes();
    this.list.words.push(word);
  }

  #addByte(byte: number, column: number, prefixed: boolean): void {
    this.#run ??= { bytes: [], line: this.#line, column, prefixed };
    this.#run.bytes.push(byte);
  }

  #refuse(column: number, message: string): void {
    this.#run = undefined;
    this.list.problems.push({ line: this.#line, column, message });
  }
}
