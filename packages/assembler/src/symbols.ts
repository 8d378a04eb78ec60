import { Scanner, type SourceContext, type Value } from "@bfsim/registry";
import { LIMITS } from "./limits.js";
import type { Place } from "./section.js";
import type { Platform } from "./split.js";
import type { Statement } from "./statement.js";

/** Where a statement stands: its address, and how many definitions came before it. */
export interface Moment extends Place {
  readonly time: number;
}

/** An expression that names something not yet known. */
interface Formula {
  readonly expression: Statement;
  readonly moment: Moment;
}

export type Binding = "global" | "weak" | "local";

interface Definition {
  readonly time: number;
  readonly isFixed: boolean;
  meaning: bigint | Place | Formula;
}

export const SYMBOL_NAME = /^(?:[A-Za-z_.$\u00a1-\u1fff\u2070-\uffff][\w.$\u00a1-\u1fff\u2070-\uffff]*|"[^"\d][^"]*")/;
const LOCAL_REFERENCE = /^(\d+)([bf])$/i;
const LONGEST_CHAIN = 20;

/** A symbol's name, without the quotes that it may have. */
export function symbolName(name: Statement): Statement {
  if (SYMBOL_NAME.exec(name.text)?.[0] !== name.text || name.text === ".")
    name.fail(`expected the name of a symbol${name.text && `, not ${name.quoted}`}`);
  return name.text.startsWith('"') ? name.slice(1, -1) : name;
}

export function addressOf({ section, offset }: Place): bigint {
  return section.address + BigInt(offset);
}

/** Reads a whole statement as an expression. If it is not one, this gives the scanner, which knows why. */
function read({ text }: Statement, context: SourceContext): Value | Scanner {
  const scanner = new Scanner(text, context);
  scanner.accept("#");
  const value = scanner.expression();
  return value && scanner.atEnd ? value : scanner;
}

export function evaluate(expression: Statement, context: SourceContext): Value {
  const result = read(expression, context);
  if (!(result instanceof Scanner)) return result;
  return expression.fail(result.problem ?? `expected an expression${expression.text && `, not ${expression.quoted}`}`);
}

/** Keeps every definition of a name, since `.set` symbols and numeric labels mean different things in different places. */
export class Symbols {
  /** Names that `.globl` and its like have declared. */
  readonly declared = new Map<string, Binding>();
  /** Names whose definition is a resolver, which gives the function's address, each with the place that says so. */
  readonly indirect = new Map<string, Statement>();
  /** A compiler mistypes no label, so whatever its output does not define is meant to be elsewhere. */
  areCompiled = false;
  time = 0;
  readonly #definitions = new Map<string, Definition[]>();
  #chain = 0;
  #kept = 0;

  constructor(private readonly platform: Platform) {}

  has(name: string): boolean {
    return this.#definitions.has(name);
  }

  /** When a symbol that can be set again was last set. It is zero for any other. */
  timeOf(name: string): number {
    const last = this.#definitions.get(name)?.at(-1);
    return last && !last.isFixed ? last.time : 0;
  }

  /** Whether a name is one that compilers make up, and that no other file can refer to. */
  isTemporary(name: string): boolean {
    return (this.platform === "apple" ? /^(?:\d|\.?L|l(?:[A-Z_]|tmp))/ : /^(?:\d|\.L)/).test(name);
  }

  /** Counts what is kept to the end, so that too large a source is refused before the host runs out of memory. */
  countKept(statement: Statement, count = 1): void {
    this.#kept += count;
    if (this.#kept > LIMITS.kept)
      statement.abort(`this goes past the limit of ${LIMITS.kept} symbols, uses of labels and lines of macros`);
  }

  /** `.weak` outlasts a later `.globl`. */
  declare(name: Statement, binding: Binding): void {
    if (!this.declared.has(name.text)) this.countKept(name);
    if (binding !== "global" || this.declared.get(name.text) !== "weak") this.declared.set(name.text, binding);
  }

  /** A fixed name can have no other definition. */
  define(name: Statement, meaning: Definition["meaning"], isFixed: boolean): void {
    const earlier = this.#definitions.get(name.text);
    if (earlier && (isFixed || earlier[0].isFixed)) name.fail(`${name.quoted} is already defined`);
    this.countKept(name);
    const definition = { time: ++this.time, isFixed, meaning };
    if (earlier) earlier.push(definition);
    else this.#definitions.set(name.text, [definition]);
  }

  /** Gives a name another meaning wherever it is used. */
  redirect(name: string, place: Place): void {
    this.#definitions.set(name, [{ time: 0, isFixed: true, meaning: place }]);
  }

  /** What a name means at a moment, as far as is known before the layout. */
  known(name: string, moment: Moment): bigint | Place | undefined {
    if (name === ".") return moment;
    const definition = this.#find(name, moment.time);
    if (!definition) return undefined;
    const { meaning } = definition;
    if (typeof meaning === "bigint" || "section" in meaning) return meaning;
    const settled = this.#chained(() => this.settle(meaning.expression, meaning.moment));
    if (settled !== undefined) definition.meaning = settled;
    return settled;
  }

  /** The value of an expression, unless it depends on the layout or on a name that is not yet defined. */
  settle(expression: Statement, moment: Moment): bigint | Place | undefined {
    if (/^(?:0x[\da-f]{1,15}|[1-9]\d{0,17}|0)$/.test(expression.text)) return BigInt(expression.text);
    let section: Place["section"] | undefined;
    const result = read(expression, {
      platform: this.platform,
      symbol: (name) => {
        const meaning = this.known(name, moment);
        if (typeof meaning === "bigint") return { value: meaning, isAddress: false };
        section ??= meaning?.section;
        return meaning && meaning.section === section ? { value: BigInt(meaning.offset), isAddress: true } : undefined;
      },
    });
    if (result instanceof Scanner) return undefined;
    return result.isAddress && section ? { section, offset: Number(result.value) } : result.value;
  }

  /** The value of an expression on which the layout itself depends. */
  constant(expression: Statement, moment: Moment): bigint {
    const settled = this.settle(expression, moment);
    if (typeof settled === "bigint") return settled;
    if (settled) expression.fail("a constant is needed here, not an address");
    evaluate(expression, {
      platform: this.platform,
      symbol: (name) => {
        const meaning = this.known(name, moment);
        if (meaning === undefined) expression.fail(`the symbol "${name}" must have a value before this line`);
        return typeof meaning === "bigint" ? { value: meaning, isAddress: false } : { value: 0n, isAddress: true };
      },
    });
    return expression.fail("a constant is needed here, but these labels are in different sections");
  }

  /** The value of a name after the layout. `contextAt` is for evaluating a definition that had to wait. */
  value(name: string, moment: Moment, contextAt: (moment: Moment) => SourceContext): Value | undefined {
    const known = this.known(name, moment);
    if (typeof known === "bigint") return { value: known, isAddress: false };
    if (known) return { value: addressOf(known), isAddress: true };
    const definition = this.#find(name, moment.time);
    if (!definition) return undefined;
    const formula = definition.meaning as Formula;
    const result =
      this.#chained(() => evaluate(formula.expression, contextAt(formula.moment))) ??
      formula.expression.fail(
        `"${name}" is defined by itself, or by a chain of more than ${LONGEST_CHAIN} later symbols`,
      );
    const { section } = formula.moment;
    definition.meaning = result.isAddress ? { section, offset: Number(result.value - section.address) } : result.value;
    return result;
  }

  /** Every name except those of numeric labels. */
  get names(): string[] {
    return [...this.#definitions.keys()].filter((name) => !/^\d/.test(name));
  }

  #chained<Result>(action: () => Result): Result | undefined {
    if (this.#chain >= LONGEST_CHAIN) return undefined;
    this.#chain++;
    try {
      return action();
    } finally {
      this.#chain--;
    }
  }

  #find(name: string, time: number): Definition | undefined {
    const local = LOCAL_REFERENCE.exec(name);
    const definitions = this.#definitions.get(local?.[1] ?? name);
    if (!definitions) return undefined;
    let [before, end] = [0, definitions.length];
    while (before < end) {
      const middle = (before + end) >> 1;
      if (definitions[middle].time <= time) before = middle + 1;
      else end = middle;
    }
    if (!local) return definitions[Math.max(before - 1, 0)];
    return definitions[local[2].toLowerCase() === "b" ? before - 1 : before];
  }
}
