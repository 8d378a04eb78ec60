import type { SourceContext, Value } from "./cursor.js";
import { readExpression } from "./expression.js";

/** Reads one statement from left to right, in any letter case, with spaces allowed before each token. */
export class Scanner {
  /** As written, but for the spaces and dashes of typeset text. Positions are the same. */
  readonly text: string;
  readonly context: SourceContext;
  position = 0;
  /** Why the last read failed, where that says more than what was expected would. */
  problem: string | undefined;
  readonly #lower: string;

  constructor(text: string, context: SourceContext = {}) {
    const plain = !/[^ -~]/.test(text);
    this.text = plain ? text : text.replace(/[\s\u200b]/g, " ").replace(/[\u2010-\u2015\u2212]/g, "-");
    this.#lower = plain ? text.toLowerCase() : this.text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    this.context = context;
  }

  skipSpaces(): void {
    while (this.text[this.position] === " ") this.position++;
  }

  get atEnd(): boolean {
    this.skipSpaces();
    return this.position >= this.text.length;
  }

  /** Takes `token`, given in lower case, if it comes next. */
  accept(token: string): boolean {
    this.skipSpaces();
    if (!this.#lower.startsWith(token, this.position)) return false;
    this.position += token.length;
    return true;
  }

  /** Takes what a sticky (`y`) pattern matches next in the lower-case text. */
  match(pattern: RegExp): RegExpExecArray | null {
    this.skipSpaces();
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.#lower);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  /** Takes an expression, with the operators and precedence of the GNU assembler. */
  expression(): Value | undefined {
    return readExpression(this);
  }

  /** Takes an expression that is no address, as a signed 64-bit integer. */
  constant(): bigint | undefined {
    const result = this.expression();
    return result?.isAddress ? this.fail("a constant is needed here, not an address") : result?.value;
  }

  /** Gives up on an operand for a reason of its own. */
  fail(problem: string): undefined {
    this.problem = problem;
    return undefined;
  }
}
