import { Conditions } from "./conditions.js";
import { LIMITS } from "./limits.js";
import { argumentValue, Macro, splitArguments } from "./macro.js";
import { splitStatements } from "./split.js";
import { type Origin, Problem, type SourceFile, type Statement } from "./statement.js";
import type { Unit } from "./unit.js";

interface Frame {
  readonly statements: Iterator<Statement, void>;
  readonly isMacro: boolean;
  /** How many conditions were open when it began. */
  readonly conditions: number;
}

const PARAMETER = /\\(\w+|[@+]|\(\))/g;
const REPEAT_BOUNDS = /^(?:[\w.$\\@()]+:\s*)*\.(?:(rept?|irpc?)|endr)(?![\w.$])/i;
const MACRO_BOUNDS = /^(?:[\w.$\\@()]+:\s*)*\.(?:(macro)|endm(?:acro)?)(?![\w.$])/i;

/** The stream of statements, with macros and repeats unfolded into it. */
export class Expander {
  readonly conditions: Conditions;
  /** By name, in lower case. */
  readonly macros = new Map<string, Macro>();
  readonly #frames: Frame[] = [];
  #calls = 0;
  #statements = 0;
  #characters = 0;
  #sourceCharacters = 0;

  constructor(private readonly unit: Unit) {
    this.conditions = new Conditions(unit);
  }

  /** Makes a text's statements come next. */
  read(source: string, file: SourceFile): void {
    const { platform, diagnostics } = this.unit;
    const statements = splitStatements(source, file, platform, (problem) => diagnostics.report(problem));
    this.#sourceCharacters += source.length;
    this.#frames.push({ statements, isMacro: false, conditions: this.conditions.depth });
  }

  include(source: string, name: string, site: Statement): void {
    if (this.#frames.length > LIMITS.depth)
      site.abort(`files are included more than ${LIMITS.depth} deep; does a file include itself?`);
    if (this.#sourceCharacters + source.length > LIMITS.source)
      site.abort(`with all that it includes, the source is longer than the limit of ${LIMITS.source} characters`);
    this.unit.symbols.countKept(site);
    this.read(source, { name, includedAt: site.mainLine });
  }

  next(): Statement | undefined {
    for (let frame = this.#frames.at(-1); frame; frame = this.#frames.at(-1)) {
      const { value } = frame.statements.next();
      if (value) return value;
      this.#frames.pop();
      const unclosed = this.conditions.closeTo(frame.conditions);
      if (unclosed) this.unit.diagnostics.report(new Problem(unclosed, 'this has no ".endif"'));
    }
    return undefined;
  }

  define(heading: Statement): void {
    const macro = new Macro(heading, this.#takeBody(heading, MACRO_BOUNDS, ".endm"));
    this.unit.symbols.countKept(heading, 1 + macro.body.length);
    if (this.macros.has(macro.name.toLowerCase())) heading.fail(`the macro "${macro.name}" is already defined`);
    this.macros.set(macro.name.toLowerCase(), macro);
  }

  call(macro: Macro, list: Statement): void {
    const values = macro
      .bind(list, this.unit.platform)
      .set("@", `${this.#calls++}`)
      .set("+", `${macro.calls++}`);
    this.#enter(list, macro.body, 1, () => values, list.calledFrom ?? list.origin);
  }

  repeat(operands: Statement): void {
    const body = this.#takeBody(operands, REPEAT_BOUNDS, ".endr");
    this.#enter(operands, body, this.unit.count(operands), (round) => new Map([["+", `${round}`]]));
  }

  /** `.irp` goes through a list, and `.irpc` through the characters of one text. */
  iterate(operands: Statement, over: "list" | "characters"): void {
    const body = this.#takeBody(operands, REPEAT_BOUNDS, ".endr");
    const [name = operands, ...rest] = splitArguments(operands, this.unit.platform);
    if (!/^\w+$/.test(name.text)) name.fail("expected the name of a parameter");
    const texts = rest.map(({ text }) => argumentValue(text, this.unit.platform));
    const values = over === "list" ? texts : [...texts.join("")];
    this.#enter(
      operands,
      body,
      values.length || 1,
      (round) =>
        new Map([
          [name.text, values[round] ?? ""],
          ["+", `${round}`],
        ]),
    );
  }

  exitMacro(statement: Statement): void {
    const index = this.#frames.findLastIndex(({ isMacro }) => isMacro);
    if (index < 0) statement.fail('".exitm" is outside any macro');
    this.conditions.closeTo(this.#frames.splice(index)[0].conditions);
  }

  end(): void {
    this.#frames.length = 0;
  }

  #takeBody(opening: Statement, bounds: RegExp, closing: string): Statement[] {
    const { statements } = this.#frames[this.#frames.length - 1];
    const body = [];
    let depth = 1;
    for (let { value } = statements.next(); value; { value } = statements.next()) {
      const bound = bounds.exec(value.text);
      if (bound) depth += bound[1] ? 1 : -1;
      if (bound && depth === 0) {
        const labels = value.slice(0, bound[0].lastIndexOf("."));
        return labels.text ? [...body, labels] : body;
      }
      if (body.push(value) > LIMITS.expandedStatements)
        opening.abort(`this has more than the limit of ${LIMITS.expandedStatements} statements`);
    }
    return opening.fail(`this has no "${closing}"`);
  }

  #enter(
    site: Statement,
    body: readonly Statement[],
    rounds: number,
    valuesIn: (round: number) => ReadonlyMap<string, string>,
    calledFrom?: Origin,
  ): void {
    if (body.length === 0) return;
    if (this.#frames.length > LIMITS.depth)
      site.abort(`macros and repeats nest more than ${LIMITS.depth} deep; does a macro call itself without end?`);
    this.#statements += rounds * body.length;
    if (this.#statements > LIMITS.expandedStatements)
      site.abort(`macros and repeats expand to more than the limit of ${LIMITS.expandedStatements} statements`);
    const statements = this.#unfold(body, rounds, valuesIn, calledFrom);
    this.#frames.push({ statements, isMacro: calledFrom !== undefined, conditions: this.conditions.depth });
  }

  *#unfold(
    body: readonly Statement[],
    rounds: number,
    valuesIn: (round: number) => ReadonlyMap<string, string>,
    calledFrom: Origin | undefined,
  ): Generator<Statement, void> {
    for (let round = 0; round < rounds; round++) {
      const values = valuesIn(round);
      for (const written of body) {
        // A "\()" goes only with the parameter before it, so that one for an inner macro or repeat stays.
        let lastEnd = -1;
        const substitute = ({ 0: whole, 1: name, index }: RegExpExecArray): string | undefined => {
          const value = name === "()" && !keepsSeparator(written.text, index, lastEnd) ? "" : values.get(name);
          if (value !== undefined) lastEnd = index + whole.length;
          return value;
        };
        const statement = written.replace(PARAMETER, substitute, calledFrom);
        this.#characters += statement.text.length;
        if (this.#characters > LIMITS.expandedCharacters)
          statement.abort(
            `macros and repeats expand to more than the limit of ${LIMITS.expandedCharacters} characters`,
          );
        if (lastEnd < 0 || this.unit.platform === "apple") yield statement;
        else yield* splitAtSemicolons(statement);
      }
    }
  }
}

/** Whether the `\()` at `index` ends the name of a parameter that is still to be replaced. */
function keepsSeparator(text: string, index: number, lastEnd: number): boolean {
  return index !== lastEnd && /\\\w+$/.test(text.slice(Math.max(0, index - 100), index));
}

/** A quoted argument may bring several statements. */
function* splitAtSemicolons(statement: Statement): Generator<Statement, void> {
  let start = 0;
  if (statement.text.includes(";")) {
    for (const { 0: token, index } of statement.text.matchAll(/"(?:\\.|[^"\\])*"?|'\\?.'?|;/g)) {
      if (token !== ";") continue;
      yield statement.slice(start, index);
      start = index + 1;
    }
  }
  yield statement.slice(start);
}
