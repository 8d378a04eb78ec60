import { Diagnostics } from "./diagnostics.js";
import type { SourceHost } from "./host.js";
import type { Leb128Sizes } from "./leb128.js";
import { type External, Linker } from "./linker.js";
import { type Place, Sections } from "./section.js";
import type { Platform } from "./split.js";
import type { Statement } from "./statement.js";
import { evaluate, type Moment, Symbols } from "./symbols.js";

export function checkFits(value: bigint, size: number, expression: Statement): bigint {
  const bits = BigInt(8 * size);
  if (value >= -(1n << (bits - 1n)) && value < 1n << bits) return value;
  return expression.fail(`${value} does not fit in ${bits} bits`);
}

/** What has been made of a source so far. Whatever depends on addresses waits in `later` for the layout. */
export class Unit {
  readonly sections: Sections;
  readonly symbols: Symbols;
  readonly diagnostics = new Diagnostics();
  readonly linker: Linker;
  readonly later: { readonly statement: Statement; readonly action: () => void }[] = [];

  constructor(
    readonly platform: Platform,
    readonly host: SourceHost & { readonly external?: External },
    readonly leb128Sizes: Leb128Sizes,
  ) {
    this.sections = new Sections(platform === "apple" ? "__TEXT,__text" : ".text");
    this.symbols = new Symbols(platform);
    this.linker = new Linker(this.symbols, this.sections, platform, host.external);
  }

  get now(): Moment {
    const section = this.sections.current;
    return { section, offset: section.size, time: this.symbols.time };
  }

  /** A constant that must be known by now. */
  constant(expression: Statement): bigint {
    return this.symbols.constant(expression, this.now);
  }

  count(expression: Statement): number {
    const count = this.constant(expression);
    return count >= 0n ? Number(count) : expression.fail(`expected a count, not ${count}`);
  }

  /** Writes the value of an expression into reserved bytes, now or after the layout. */
  store(expression: Statement, moment: Moment, size: number, { section, offset }: Place = moment): void {
    const write = (value: bigint): void => section.setInteger(offset, size, checkFits(value, size, expression));
    const settled = this.symbols.settle(expression, moment);
    if (typeof settled === "bigint") write(settled);
    else this.defer(expression, () => write(evaluate(expression, this.linker.contextAt(moment)).value));
  }

  defer(statement: Statement, action: () => void): void {
    this.symbols.countKept(statement);
    this.later.push({ statement, action });
  }
}
