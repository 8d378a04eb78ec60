import type { Statement } from "../statement.js";
import { SYMBOL_NAME } from "../symbols.js";
import type { Unit } from "../unit.js";
import type { Directive, Directives } from "./directive.js";

export function symbolName(name: Statement): Statement {
  if (SYMBOL_NAME.exec(name.text)?.[0] === name.text && name.text !== ".") return name;
  return name.fail(`expected the name of a symbol${name.text && `, not ${name.quoted}`}`);
}

export function assign(name: Statement, expression: Statement, unit: Unit, isFixed = false): void {
  const { symbols, linker, now } = unit;
  const settled = symbols.settle(expression, now);
  symbols.define(symbolName(name), settled ?? { expression, moment: now }, isFixed);
  if (settled !== undefined) return;
  // This reports a bad expression that nothing uses, too.
  const after = unit.now;
  unit.defer(expression, () => linker.contextAt(after).symbol?.(name.text));
}

function assignment(isFixed: boolean): Directive {
  return (operands, { unit }) => {
    const [name, expression] = operands.operands(2);
    assign(name, expression, unit, isFixed);
  };
}

function declaration(binding: "global" | "weak"): Directive {
  return (operands, { unit }) => {
    for (const name of operands.list()) unit.symbols.declared.set(symbolName(name).text, binding);
  };
}

/** GCC names a view of each line, for its debugging sections alone. Those are not loaded, so views are not counted. */
const loc: Directive = (operands, { unit }) => {
  const view = /(?<=\bview\s+)\.LVU\d+/.exec(operands.text);
  if (view) unit.symbols.define(operands.slice(view.index, view.index + view[0].length), 0n, true);
};

export const namingDirectives: Directives = {
  ".loc": loc,
  ".equ .set": assignment(false),
  ".equiv": assignment(true),
  ".globl .global .extern": declaration("global"),
  ".weak": declaration("weak"),
  ".unreq": (operands, { instructions }) => instructions.registerAliases.delete(operands.text.toLowerCase()),
};
