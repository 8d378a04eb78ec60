import type { ParseError, Registry, SourceContext, Value } from "@bfsim/registry";
import { LiteralPools } from "./pools.js";
import type { Place } from "./section.js";
import type { Statement } from "./statement.js";
import type { Moment } from "./symbols.js";
import type { Unit } from "./unit.js";

const LITERAL_LOAD = /^(ldr(?:sw)?)\s+(\w+)\s*,\s*=/i;
const WIDE_MODIFIER = /^mov[zkn]\s[^,]*,[^,:]*:abs_g([1-3])[^,]*$/i;
const IMPORTING = /^bl\s|:got(?:_lo12)?:/i;
const OPERAND_NAME = /(?<=[^\w.$])[A-Za-z_][\w$]*/g;
const REMEMBERED_TEXTS = 1 << 14;
/** Thrown to leave a parse that needs an address, before there are any. */
const NEEDS_LAYOUT = Symbol();

/** Goes by name, since the registry may be from another copy of its package. */
function isParseError(error: unknown): error is ParseError {
  return error instanceof Error && error.name === "ParseError";
}

/** Turns the statements that are instructions into words. */
export class Instructions {
  readonly pools: LiteralPools;
  /** What `.req` has named, in lower case. */
  readonly registerAliases = new Map<string, string>();
  /** The words of texts that name no symbol. */
  readonly #words = new Map<string, number>();
  #lastPrefix: Place | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly registry: Registry,
  ) {
    this.pools = new LiteralPools(unit);
  }

  /** Makes room for one word of code. */
  reserve(statement: Statement): Moment {
    const moment = this.unit.now;
    const { section, offset } = moment;
    if (offset % 4 !== 0) {
      section.size += -offset & 3;
      statement.fail('the data before this instruction leaves it misaligned; put ".p2align 2" before its label');
    }
    this.unit.sections.reserve(4, statement);
    section.lines[offset / 4] = statement.origin.line;
    return moment;
  }

  add(written: Statement): void {
    const prefix = this.#lastPrefix;
    this.#lastPrefix = undefined;
    const moment = this.reserve(written);
    if (this.unit.diagnostics.has(written)) return;
    const statement = this.#spelledOut(written);
    const literal = LITERAL_LOAD.exec(statement.text);
    if (literal) this.#addLiteralLoad(statement, literal, moment);
    else this.#encode(statement, moment);
    if (prefix?.section === moment.section && prefix.offset + 4 === moment.offset)
      this.unit.defer(statement, () => this.#checkPair(statement, moment));
  }

  /** Puts in the registers behind `.req` names, and the shift that `:abs_g1:` implies. */
  #spelledOut(written: Statement): Statement {
    const aliases = this.registerAliases;
    const statement = aliases.size
      ? written.replace(OPERAND_NAME, ([name]) => aliases.get(name.toLowerCase()))
      : written;
    const group = WIDE_MODIFIER.exec(statement.text)?.[1];
    return group ? statement.replace(/.$/g, ([last]) => `${last}, lsl #${16 * Number(group)}`) : statement;
  }

  #encode(statement: Statement, moment: Moment): void {
    const { section, offset } = moment;
    const word = this.#words.get(statement.text) ?? this.#parseEarly(statement, moment);
    if (word === undefined) {
      this.unit.defer(statement, () => {
        const context = this.unit.linker.contextAt(moment, IMPORTING.test(statement.text));
        section.setWord(offset, this.#parse(statement, context));
      });
      return;
    }
    section.setWord(offset, word);
    if (this.registry.decode(word)?.instruction.constrainsNext) this.#lastPrefix = moment;
  }

  /** The word, unless it has to wait for the layout or a later definition. */
  #parseEarly(statement: Statement, moment: Moment): number | undefined {
    let usesSymbol = false;
    let mayBeDefinedLater = false;
    const symbol = (name: string): Value | undefined => {
      const meaning = this.unit.symbols.known(name, moment);
      if (typeof meaning === "object") throw NEEDS_LAYOUT;
      if (meaning === undefined) mayBeDefinedLater = true;
      else usesSymbol = true;
      return meaning === undefined ? undefined : { value: meaning, isAddress: false };
    };
    try {
      const word = this.registry.parse(statement.text, { symbol, relocate: needsLayout });
      if (this.#words.size >= REMEMBERED_TEXTS) this.#words.clear();
      if (!usesSymbol) this.#words.set(statement.text, word);
      return word;
    } catch (error) {
      if (error === NEEDS_LAYOUT || (mayBeDefinedLater && isParseError(error))) return undefined;
      throw isParseError(error) ? statement.fail(error.message, error.offset) : error;
    }
  }

  #parse(statement: Statement, context: SourceContext): number {
    try {
      return this.registry.parse(statement.text, context);
    } catch (error) {
      throw isParseError(error) ? statement.fail(error.message, error.offset) : error;
    }
  }

  /** As LLVM does, this makes a MOVZ of a constant that fits one. */
  #addLiteralLoad(statement: Statement, [head, mnemonic, register]: RegExpExecArray, moment: Moment): void {
    const rewritten = (text: string): Statement => statement.replace(/^.+/gs, () => text);
    const expression = statement.slice(head.length);
    const settled = this.unit.symbols.settle(expression, moment);
    const constant = typeof settled === "bigint" ? settled : undefined;
    const size = /^[ws]/i.test(register) || mnemonic.length > 3 ? 4 : /^q/i.test(register) ? 16 : 8;
    if (constant !== undefined && mnemonic.length === 3 && /^[wx]/i.test(register)) {
      const bits = BigInt.asUintN(64, constant);
      const shift = [0n, 16n, 32n, 48n].slice(0, size / 2).find((at) => (bits & ~(0xffffn << at)) === 0n);
      if (shift !== undefined) {
        this.#encode(rewritten(`movz ${register}, #${bits >> shift}, lsl #${shift}`), moment);
        return;
      }
    }
    const literal = this.pools.add(expression, size, constant);
    this.unit.defer(statement, () => {
      const distance = (literal.place ?? moment).offset - moment.offset;
      if (distance >= 2 ** 20) expression.fail('its literal pool is more than 1 MiB away; put a ".ltorg" nearer');
      moment.section.setWord(moment.offset, this.#parse(rewritten(`${mnemonic} ${register}, #${distance}`), {}));
    });
  }

  #checkPair(statement: Statement, { section, offset }: Place): void {
    const [prefix, next] = [offset - 4, offset].map((at) => this.registry.decode(section.wordAt(at)));
    const breach = next && prefix?.instruction.constrainsNext?.(prefix.operands, next);
    if (breach) statement.fail(breach);
  }
}

function needsLayout(): never {
  throw NEEDS_LAYOUT;
}
