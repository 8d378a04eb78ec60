import { InputError } from "@bfsim/state";
import type { Decoded } from "./declarations.js";
import { deposit, extract } from "./encoding.js";
import { type CompiledSpelling, type Form, withFixedFields } from "./form.js";
import type { Scanner } from "./scanner.js";
import type { Part, Slot } from "./syntax.js";

/** A statement is no instruction. */
export class ParseError extends InputError {
  override readonly name: string = "ParseError";
  /** Of the offending text within the statement, from 0. */
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** Where a spelling stopped matching, how far it had read by then, and what it wanted. */
interface Mismatch {
  readonly start: number;
  readonly reach: number;
  readonly expected: string;
  readonly problem: string | undefined;
}

const WORD_CHARACTER = /[\w.]/;

/** Matches one statement against spellings, and remembers the mismatches that came furthest. */
export class Parser {
  readonly #scanner: Scanner;
  readonly #operandsStart: number;
  #furthest: Mismatch[] = [];
  #word = 0;
  /** The bits of the word that operands have given so far. A repeated operand must agree with them. */
  #given = 0;
  /** Whether the next part continues the last one's word, as `.h` does after `z0`. */
  #glued = false;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
    this.#operandsStart = scanner.position;
  }

  /** The statement's instruction, if it has this spelling. */
  match(form: Form, spelling: CompiledSpelling): Decoded | undefined {
    const scanner = this.#scanner;
    scanner.position = this.#operandsStart;
    this.#word = form.compiled.blank;
    this.#given = 0;
    this.#glued = false;
    if (!this.#matchParts(spelling.parts)) return undefined;
    if (!scanner.atEnd) {
      this.#mismatch(scanner.position, "nothing more");
      return undefined;
    }
    const word = withFixedFields(spelling, this.#word);
    const decoded = form.decode(word);
    const problem = decoded
      ? form.instruction.unpredictable?.(decoded.operands)
      : "this combination of operands is reserved";
    if (problem) throw new ParseError(problem, this.#operandsStart + 1);
    return decoded;
  }

  /** Why no spelling matched. */
  error(): ParseError {
    const { text } = this.#scanner;
    const [{ start }] = this.#furthest;
    const problem = this.#furthest.find((mismatch) => mismatch.problem)?.problem;
    const expected = [...new Set(this.#furthest.map((mismatch) => mismatch.expected))].join(", or ");
    const operands = splitOperands(text, this.#operandsStart);
    const index = operands.findLastIndex((operand) => operand.start <= start);
    const written = operands[index].text;
    if (start >= text.trimEnd().length && (written === "" || expected.includes('","'))) {
      return new ParseError(
        `operand ${index + (written ? 2 : 1)} is missing${written ? "" : `: expected ${expected}`}`,
        start,
      );
    }
    const quoted = written.length > 60 ? `${written.slice(0, 57)}...` : written;
    return new ParseError(`operand ${index + 1}, "${quoted}": ${problem ?? `expected ${expected}`}`, start);
  }

  #matchParts(parts: readonly Part[]): boolean {
    return parts.every((part) => {
      if (part.kind === "text" && /^\d[\d.]*$/.test(part.text)) return this.#matchNumber(part.text);
      if (part.kind === "text") return this.#matchText(part.text);
      if (part.kind === "operand") return this.#matchOperand(part.slot);
      const [position, word, given, glued] = [this.#scanner.position, this.#word, this.#given, this.#glued];
      if (this.#matchParts(part.parts)) return true;
      [this.#scanner.position, this.#word, this.#given, this.#glued] = [position, word, given, glued];
      return part.slots.every((slot) => this.#give(slot, slot.operand.omitted ?? 0, position));
    });
  }

  #matchText(token: string): boolean {
    const scanner = this.#scanner;
    const isWord = WORD_CHARACTER.test(token);
    const start = this.#begin(isWord);
    this.#glued = isWord;
    if (token === " ") return true;
    if (token === "#") return scanner.accept(token) || start >= 0;
    if (start >= 0 && scanner.accept(token.toLowerCase())) return true;
    return this.#mismatch(start < 0 ? scanner.position : start, `"${token}"`);
  }

  /** A fixed number, such as the one in `lsl #1` or `#0.0`, may be written in any way that has its value. */
  #matchNumber(token: string): boolean {
    const scanner = this.#scanner;
    const start = this.#begin(true);
    if (start < 0) return this.#mismatch(scanner.position, `"${token}"`);
    this.#glued = true;
    const written = token.includes(".") ? scanner.match(/\d+\.?\d*(?:e[+-]?\d+)?/y)?.[0] : scanner.constant();
    return Number(written) === Number(token) || this.#mismatch(start, `"${token}"`);
  }

  #matchOperand(slot: Slot): boolean {
    const scanner = this.#scanner;
    const start = this.#begin(true);
    if (start < 0) return this.#mismatch(scanner.position, slot.operand.allowed);
    this.#glued = true;
    const bits = slot.operand.parse(scanner);
    if (bits === undefined || slot.operand.decode(bits) === undefined)
      return this.#mismatch(start, this.#expectation(slot));
    return this.#give(slot, bits, start);
  }

  /** Moves to where the next part starts. Gives -1 if a word is split where it must not be, or joined. */
  #begin(isWord: boolean): number {
    const scanner = this.#scanner;
    const { text, position } = scanner;
    scanner.problem = undefined;
    scanner.skipSpaces();
    if (!isWord || !WORD_CHARACTER.test(text[position - 1])) return scanner.position;
    const joined = scanner.position === position;
    return joined === this.#glued || (joined && !WORD_CHARACTER.test(text[position] ?? "")) ? scanner.position : -1;
  }

  #give(slot: Slot, bits: number, start: number): boolean {
    const mask = deposit(slot.field, -1);
    const placed = deposit(slot.field, bits);
    if ((placed ^ this.#word) & mask & this.#given) return this.#mismatch(start, this.#expectation(slot));
    this.#word |= placed;
    this.#given |= mask;
    return true;
  }

  #expectation({ field, operand }: Slot): string {
    if (deposit(field, -1) & ~this.#given) return operand.allowed;
    return `${operand.print(extract(field, this.#word))} again, since it is also an earlier operand`;
  }

  #mismatch(start: number, expected: string): false {
    const { position: reach, problem } = this.#scanner;
    const best = this.#furthest[0];
    // Of two that stop at one place, the one that recognised more of it is the likelier intent. A name that
    // is no symbol counts for nothing: it may as well be a mistyped register.
    const counted = problem?.endsWith("is not defined") ? start : reach;
    const lead = best ? start - best.start || counted - best.reach : 1;
    if (lead > 0) this.#furthest = [];
    if (lead >= 0) this.#furthest.push({ start, reach: counted, expected, problem });
    return false;
  }
}

/** Splits at the commas outside brackets. */
function splitOperands(text: string, from: number): { start: number; text: string }[] {
  const operands = [];
  let depth = 0;
  let start = from;
  for (let at = from; at <= text.length; at++) {
    if (at === text.length || (text[at] === "," && depth <= 0)) {
      operands.push({ start, text: text.slice(start, at).trim() });
      start = at + 1;
    } else if ("[{(".includes(text[at])) depth++;
    else if ("]})".includes(text[at])) depth--;
  }
  return operands;
}
