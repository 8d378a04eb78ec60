import type { Assembler } from "./directives/directive.js";
import { findDirective } from "./directives/index.js";
import { assign } from "./directives/naming.js";
import type { Statement } from "./statement.js";
import { SYMBOL_NAME } from "./symbols.js";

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
    if (!conditions.skipping)
      unit.diagnostics.attempt(() => unit.symbols.define(label, unit.now, !/^\d/.test(label.text)));
    statement = statement.slice(head[0].length);
    head = HEAD.exec(statement.text);
  }
  if (!statement.text || statement.text.startsWith("#")) return;

  const [whole = "", word = "", mark] = head ?? [];
  const name = word.toLowerCase();
  const isDirective = name.startsWith(".");
  if ((isDirective && conditions.handle(name, statement)) || conditions.skipping) return;
  const macro = macros.size > 0 ? macros.get(name) : undefined;
  if (mark === "=") assign(statement.slice(0, word.length), statement.slice(whole.length), unit);
  else if (mark) nameRegister(name, statement.slice(whole.length), instructions.registerAliases);
  else if (macro) expander.call(macro, statement.slice(word.length));
  else if (!isDirective) instructions.add(statement);
  else findDirective(name, statement)(statement.slice(word.length), assembler);
}

function nameRegister(name: string, register: Statement, aliases: Map<string, string>): void {
  const written = register.text.toLowerCase();
  const target = aliases.get(written) ?? written;
  if (!/^(?:(?:[xwbhsdqvzp]|pn|za|ip)\d+|[xw]zr|w?sp|fp|lr)$/.test(target))
    register.fail(`expected a register, not ${register.quoted}`);
  if ((aliases.get(name) ?? target) !== target)
    register.fail(`"${name}" already names ${aliases.get(name)}; use ".unreq" first`);
  aliases.set(name, target);
}
