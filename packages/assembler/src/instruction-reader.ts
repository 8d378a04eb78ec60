import type { ParseError, Registry, SourceContext } from "@bfsim/registry";
import { AppleNeon, hasLostOperands, isAppleNeon, LOST_BY_CLANG } from "./apple-neon.js";
import { Problem, type Statement } from "./statement.js";

const WIDE_MOVE = /^mov([zkn])\s[^,]*,[^,:]*:(abs|tprel)_g([0-3])(_s|_nc)?:[^,]*(,?)/i;
/** The instructions that take either a keyword or a number as their first operand. */
const KEYWORD_OPERAND = /^(?:[di][sm]b|r?prfu?m|prf[bhwd])\s+([a-z]\w*)\s*(?:,|$)/i;
/** The bit that is set in MOVZ and clear in MOVN. */
const MOVZ_BIT = 1 << 30;

/** Compares the name and not the class, since the registry may be from another copy of its package. */
function isParseError(error: unknown): error is ParseError {
  return error instanceof Error && error.name === "ParseError";
}

/** Gives the word for one instruction, in the spellings that a source has beyond those of the registry. */
export class InstructionReader {
  readonly #appleNeon = new AppleNeon();

  constructor(private readonly registry: Registry) {}

  /** The word for the first reading that is an instruction. If none is, the problem is that of the first. */
  read(readings: readonly Statement[], context: SourceContext): number {
    let first: Problem | undefined;
    for (const reading of readings) {
      try {
        return this.#readOne(reading, context);
      } catch (problem) {
        if (!(problem instanceof Problem)) throw problem;
        first ??= problem;
      }
    }
    throw first;
  }

  #readOne(statement: Statement, context: SourceContext): number {
    if (context.platform === "apple" && hasLostOperands(statement)) statement.fail(LOST_BY_CLANG);
    const wide = WIDE_MOVE.exec(statement.text);
    if (wide) return this.#readWideMove(statement, wide, context);
    if (!isAppleNeon(statement)) return this.#withoutConstants(statement, context) ?? this.#parse(statement, context);
    const isInstruction = (text: string): boolean => typeof this.#tryParse(text, context) === "number";
    return this.#parse(this.#appleNeon.translate(statement, isInstruction), context);
  }

  /** A word of the syntax, such as the `sy` of DMB, keeps its meaning when a constant has that name too. */
  #withoutConstants({ text }: Statement, context: SourceContext): number | undefined {
    const name = KEYWORD_OPERAND.exec(text)?.[1];
    if (!name || context.symbol?.(name)?.isAddress !== false) return undefined;
    const symbol: SourceContext["symbol"] = (other) => (other === name ? undefined : context.symbol?.(other));
    const word = this.#tryParse(text, { ...context, symbol });
    return typeof word === "number" ? word : undefined;
  }

  /** The modifier implies the shift. A signed one also chooses between MOVZ and MOVN, by the sign of its value. */
  #readWideMove(written: Statement, wide: RegExpExecArray, context: SourceContext): number {
    const [, letter, kind, group, variant, comma] = wide.map((part) => part?.toLowerCase());
    const statement = comma ? written : written.replace(/.$/g, ([last]) => `${last}, lsl #${16 * Number(group)}`);
    const isSigned = variant === "_s" || (kind === "tprel" && !variant);
    if (!isSigned || letter === "k") return this.#parse(statement, context);
    let isNegative = false;
    const relocate: SourceContext["relocate"] = (modifier, { value, isAddress }) => {
      isNegative = value < 0n;
      return context.relocate?.(modifier, { value: isNegative ? ~value : value, isAddress });
    };
    const word = this.#parse(statement, { ...context, relocate });
    return (isNegative ? word & ~MOVZ_BIT : word | MOVZ_BIT) >>> 0;
  }

  #parse(statement: Statement, context: SourceContext): number {
    const result = this.#tryParse(statement.text, context);
    return typeof result === "number" ? result : statement.fail(result.message, result.offset);
  }

  #tryParse(text: string, context: SourceContext): number | ParseError {
    try {
      return this.registry.parse(text, context);
    } catch (error) {
      if (isParseError(error)) return error;
      throw error;
    }
  }
}
