import type { Registry, Value } from "@bfsim/registry";
import { RegisterAliases } from "./aliases.js";
import { InstructionReader } from "./instruction-reader.js";
import { LiteralPools } from "./pools.js";
import { NOP, type Place } from "./section.js";
import { Problem, type Statement } from "./statement.js";
import { addressOf, type Moment } from "./symbols.js";
import type { Unit } from "./unit.js";

const LITERAL_LOAD = /^(ldr(?:sw)?)\s+(\w+)\s*,\s*=/i;
const CALL = /^bl\s/i;
const BRANCH = /^(?:bl?|bc?\.?[a-z]{2}|bc?\.\w+|[ct]bn?z)\s/i;
const THROUGH_GOT = /:got(?:_lo12|page_lo15)?:|@GOT/i;
const PC_RELATIVE = /^(?:adrp?|ldr(?:sw)?|prfm)\s[^[]*$/i;
const REMEMBERED_TEXTS = 1 << 14;
/** Thrown to leave a parse that needs an address, before there are any. */
const NEEDS_LAYOUT = Symbol();

/** Turns the statements that are instructions into words. */
export class Instructions {
  readonly pools: LiteralPools;
  readonly aliases = new RegisterAliases();
  readonly #reader: InstructionReader;
  /** The words of texts that name no symbol. */
  readonly #words = new Map<string, number>();
  #lastPrefix: Place | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly registry: Registry,
  ) {
    this.pools = new LiteralPools(unit);
    this.#reader = new InstructionReader(registry);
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
    section.setLine(offset, statement.mainLine);
    return moment;
  }

  add(written: Statement): void {
    const prefix = this.#lastPrefix;
    this.#lastPrefix = undefined;
    const moment = this.reserve(written);
    if (this.unit.diagnostics.has(written)) return;
    const readings = this.aliases.readings(
      written,
      (name) => typeof this.unit.symbols.known(name, moment) === "bigint",
    );
    const literal = LITERAL_LOAD.exec(readings[0].text);
    if (literal) this.#addLiteralLoad(readings[0], literal, moment);
    else this.#encode(readings, moment);
    if (prefix?.section === moment.section && prefix.offset + 4 === moment.offset)
      this.unit.defer(written, () => this.#checkPair(written, moment));
  }

  #encode(readings: readonly Statement[], moment: Moment): void {
    const { section, offset } = moment;
    const word = this.#words.get(readings[0].text) ?? this.#readEarly(readings, moment);
    if (word === undefined) {
      this.unit.defer(readings[0], () => section.setWord(offset, this.#readLate(readings, moment)));
      return;
    }
    section.setWord(offset, word);
    if (this.registry.decode(word)?.instruction.constrainsNext) this.#lastPrefix = moment;
  }

  /** The word, unless it has to wait for the layout or a later definition. */
  #readEarly(readings: readonly Statement[], moment: Moment): number | undefined {
    const { symbols, platform } = this.unit;
    const [{ text }] = readings;
    let usesSymbol = false;
    let mayBeDefinedLater = false;
    const symbol = (name: string): Value | undefined => {
      const meaning = symbols.known(name, moment);
      // A branch forward is the commonest case, and need not be read to its end to find that out.
      if (typeof meaning === "object" || (meaning === undefined && BRANCH.test(text))) throw NEEDS_LAYOUT;
      if (meaning === undefined) mayBeDefinedLater = true;
      else usesSymbol = true;
      return meaning === undefined ? undefined : { value: meaning, isAddress: false };
    };
    try {
      const word = this.#reader.read(readings, { platform, symbol, relocate: needsLayout });
      if (this.#words.size >= REMEMBERED_TEXTS) this.#words.clear();
      if (!usesSymbol && readings.length === 1) this.#words.set(text, word);
      return word;
    } catch (error) {
      if (error === NEEDS_LAYOUT || (mayBeDefinedLater && error instanceof Problem)) return undefined;
      throw error;
    }
  }

  /**
   * As aaelf64 has it, a call to a weak symbol that nobody defines does nothing, and any other use that is relative to
   * the PC gives the PC. A branch goes to the next instruction, as linkers make it.
   */
  #readLate(readings: readonly Statement[], moment: Moment): number {
    const [{ text }] = readings;
    const [isCall, usesGot] = [CALL.test(text), THROUGH_GOT.test(text)];
    let isAbsent = false;
    const absent = (): bigint => {
      isAbsent = true;
      if (BRANCH.test(text)) return addressOf(moment) + 4n;
      return PC_RELATIVE.test(text) && !usesGot ? addressOf(moment) : 0n;
    };
    const word = this.#reader.read(readings, this.unit.linker.contextAt(moment, isCall || usesGot, absent));
    return isCall && isAbsent ? NOP : word;
  }

  /** As LLVM does, this makes a MOVZ of a constant that fits one. */
  #addLiteralLoad(statement: Statement, [head, mnemonic, register]: RegExpExecArray, moment: Moment): void {
    const expression = statement.slice(head.length);
    const settled = this.unit.symbols.settle(expression, moment);
    const constant = typeof settled === "bigint" ? settled : undefined;
    const size = /^[ws]/i.test(register) || mnemonic.length > 3 ? 4 : /^q/i.test(register) ? 16 : 8;
    if (constant !== undefined && mnemonic.length === 3 && /^(?:[wx]|fp|lr)/i.test(register)) {
      const bits = BigInt.asUintN(64, constant);
      const shift = [0n, 16n, 32n, 48n].slice(0, size / 2).find((at) => (bits & ~(0xffffn << at)) === 0n);
      if (shift !== undefined) {
        this.#encode([statement.rewritten(`movz ${register}, #${bits >> shift}, lsl #${shift}`)], moment);
        return;
      }
    }
    const literal = this.pools.add(expression, size, constant);
    this.unit.defer(statement, () => {
      const distance = (literal.place ?? moment).offset - moment.offset;
      if (distance >= 2 ** 20) expression.fail('its literal pool is more than 1 MiB away; put a ".ltorg" nearer');
      const load = statement.rewritten(`${mnemonic} ${register}, #${distance}`);
      moment.section.setWord(moment.offset, this.#reader.read([load], {}));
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
