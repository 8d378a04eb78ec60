import type { Assembler } from "./directives/directive.js";
import { findDirective } from "./directives/index.js";
import { moveTo } from "./directives/layout.js";
import { assign, nameRegister } from "./directives/naming.js";
import type { Statement } from "./statement.js";
import { SYMBOL_NAME, symbolName } from "./symbols.js";
import type { Unit } from "./unit.js";

/** The first word, and the mark after it that makes it a label, a symbol or a register's name. */
const HEAD = new RegExp(`(${SYMBOL_NAME.source}|^\\d+)(?:\\s*(:|=(?!=)|(?<=\\s)\\.req\\s))?`, "i");

/** Does what a statement says, after defining the labels before it. */
export function dispatch(written: Statement, assembler: Assembler): void {
  const { unit, expander, instructions } = assembler;
  const { conditions, macros } = expander;
  let statement = written;
  let head = HEAD.exec(statement.text);
  while (head?.[2] === ":") {
    const label = statement.slice(0, head[1].length);
    if (!conditions.skipping) unit.diagnostics.attempt(() => defineLabel(label, unit));
    statement = statement.slice(head[0].length);
    head = HEAD.exec(statement.text);
  }
  if (!statement.text || statement.text.startsWith("#")) return;

  const [whole = "", word = "", mark] = head ?? [];
  const name = word.toLowerCase();
  const isDirective = name.startsWith(".");
  if ((isDirective && conditions.handle(name, statement)) || conditions.skipping) return;
  const macro = macros.size > 0 ? macros.get(name) : undefined;
  if (mark === "=" && word === ".") moveTo(statement.slice(whole.length), 0n, unit);
  else if (mark === "=") assign(statement.slice(0, word.length), statement.slice(whole.length), unit);
  else if (mark) nameRegister(statement.slice(0, word.length), statement.slice(whole.length), assembler);
  else if (macro) expander.call(macro, statement.slice(word.length));
  else if (!isDirective) instructions.add(statement);
  else findDirective(name, statement, unit.platform)(statement.slice(word.length), assembler);
}

function defineLabel(label: Statement, { symbols, now }: Unit): void {
  if (/^\d/.test(label.text)) symbols.define(label, now, false);
  else symbols.define(symbolName(label), now, true);
}
