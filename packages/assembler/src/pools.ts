import type { Place, SectionBuilder } from "./section.js";
import type { Statement } from "./statement.js";
import { type Moment, SYMBOL_NAME } from "./symbols.js";
import type { Unit } from "./unit.js";

export interface Literal {
  readonly expression: Statement;
  readonly moment: Moment;
  readonly size: number;
  /** Known once its pool is written. */
  place?: Place;
}

/** The values of `ldr x0, =value`, which wait for a `.ltorg` or the end of their section. */
export class LiteralPools {
  readonly #waiting = new Map<SectionBuilder, Map<string | Statement, Literal>>();

  constructor(private readonly unit: Unit) {}

  /** Equal constants share a literal, and so do uses of one label. */
  add(expression: Statement, size: number, constant: bigint | undefined): Literal {
    const moment = this.unit.now;
    const pool = this.#waiting.get(moment.section) ?? new Map<string | Statement, Literal>();
    const isLabel = SYMBOL_NAME.exec(expression.text)?.[0] === expression.text && expression.text !== ".";
    const shared =
      constant ?? (isLabel ? `${expression.text} ${this.unit.symbols.timeOf(expression.text)}` : undefined);
    const key = shared === undefined ? expression : `${size} ${shared}`;
    const literal = pool.get(key) ?? { expression, moment, size };
    this.#waiting.set(moment.section, pool.set(key, literal));
    return literal;
  }

  write(section: SectionBuilder): void {
    const { unit } = this;
    for (const literal of this.#waiting.get(section)?.values() ?? []) {
      const { expression, moment, size } = literal;
      unit.diagnostics.attempt(() => {
        const padding = -section.size & (size - 1);
        section.alignment = Math.max(section.alignment, size);
        literal.place = { section, offset: unit.sections.reserve(padding + size, expression, section) + padding };
        unit.store(expression, moment, size, literal.place);
      });
    }
    this.#waiting.delete(section);
  }
}
