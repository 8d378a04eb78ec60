import { isUtf8 } from "node:buffer";
import { InputError } from "@bfsim/state";
import { type Chunks, peek, type Source } from "./source.js";

/** In bytes. A case with all of ZA at 2048 bits, before and after, has about 300,000. */
const LINE_LIMIT = 16 * 2 ** 20;

export const LINE_TOO_LONG = `the line is longer than the limit of ${LINE_LIMIT / 2 ** 20} MiB`;

/** The no-break space and dashes of pasted text, which all of Windows' single-byte code pages agree on. */
const TYPESET: Readonly<Record<string, string>> = { "\xa0": "\u00a0", "\x96": "\u2013", "\x97": "\u2014" };

const isAsciiText = (unit: number): boolean =>
  (unit >= 0x20 && unit < 0x7f) || unit === 9 || unit === 10 || unit === 13;

/** Recognises UTF-16 by its byte-order mark, or else by a zero high byte, since every format here starts in ASCII. */
function wideEncodingOf(head: Buffer, name: string): "utf-16le" | "utf-16be" | undefined {
  if (head.length >= 4 && (head.readUInt32LE(0) === 0xfeff || head.readUInt32BE(0) === 0xfeff)) {
    throw new InputError(`${name} is in UTF-32; save it as UTF-8`);
  }
  if (head.length < 2) return undefined;
  const fits = (unitAt: (offset: number) => number): boolean =>
    unitAt(0) === 0xfeff || (isAsciiText(unitAt(0)) && (head.length < 4 || unitAt(2) !== 0));
  if (fits((offset) => head.readUInt16LE(offset))) return "utf-16le";
  return fits((offset) => head.readUInt16BE(offset)) ? "utf-16be" : undefined;
}

/** No code page is guessed: other bytes become U+FFFD, which is harmless in a comment and an error elsewhere. */
function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[^\r\n]+/g, (line) => {
    const stored = Buffer.from(line, "latin1");
    return isUtf8(stored) ? stored.toString() : line.replace(/[\x80-\xff]/g, (byte) => TYPESET[byte] ?? "\ufffd");
  });
}

/** Files that were joined have a byte-order mark at each joint, and DOS ends a file with Ctrl-Z. */
function normalized(text: string): string {
  const plain = (text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text).replace(/^\ufeff+/gm, "");
  return plain.endsWith("\x1a") ? plain.slice(0, -1) : plain;
}

/** Text with `\n` for every line end, from UTF-8, UTF-16 or any encoding that extends ASCII. */
export function decodeText(bytes: Buffer, name: string): string {
  const encoding = wideEncodingOf(bytes, name);
  return normalized(encoding ? new TextDecoder(encoding).decode(bytes) : decodeNarrow(bytes));
}

/** Whether it has control characters that no editor writes. */
export function looksBinary(text: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
  return /[\x00-\x08\x0e-\x19\x1c-\x1f]/.test(text);
}

export interface Line {
  /** From 1. */
  readonly number: number;
  /** Absent for a line past the limit, which is reported once the limit is reached. */
  readonly text: string | undefined;
}

async function* asUtf8(source: Source): AsyncIterable<Buffer> {
  const [head, all]: [Buffer, Chunks] = await peek(source.chunks());
  const encoding = wideEncodingOf(head, source.name);
  const decoder = encoding && new TextDecoder(encoding);
  for await (const chunk of all) {
    yield decoder
      ? Buffer.from(decoder.decode(chunk, { stream: true }))
      : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  }
  if (decoder) yield Buffer.from(decoder.decode());
}

const LF = 10;
const CR = 13;

/** The lines that each chunk completes, as soon as it arrives, in constant memory. */
export async function* readLines(source: Source): AsyncIterable<Line[]> {
  let number = 0;
  let unfinished: Buffer[] = [];
  let unfinishedSize = 0;
  let afterCr = false;
  const linesOf = (pieces: Buffer[]): string[] => normalized(decodeNarrow(Buffer.concat(pieces))).split("\n");
  const numbered = (text: string | undefined): Line => ({ number: ++number, text });

  for await (const arrived of asUtf8(source)) {
    if (arrived.length === 0) continue;
    const chunk: Buffer = afterCr && arrived[0] === LF ? arrived.subarray(1) : arrived;
    afterCr = chunk.at(-1) === CR;
    const end = Math.max(chunk.lastIndexOf(LF), chunk.lastIndexOf(CR)) + 1;
    if (end > 0) {
      const alreadyReported = unfinishedSize > LINE_LIMIT;
      yield linesOf([...unfinished, chunk.subarray(0, end)])
        .slice(alreadyReported ? 1 : 0, -1)
        .map(numbered);
      [unfinished, unfinishedSize] = [[], 0];
    }
    if (unfinishedSize > LINE_LIMIT) continue;
    unfinished.push(chunk.subarray(end));
    unfinishedSize += chunk.length - end;
    if (unfinishedSize <= LINE_LIMIT) continue;
    unfinished = [];
    yield [numbered(undefined)];
  }
  if (unfinishedSize > 0 && unfinishedSize <= LINE_LIMIT) yield linesOf(unfinished).map(numbered);
}
