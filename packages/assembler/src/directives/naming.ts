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

export const namingDirectives: Directives = {
  ".equ .set": assignment(false),
  ".equiv": assignment(true),
  ".globl .global .extern": declaration("global"),
  ".weak": declaration("weak"),
  ".unreq": (operands, { instructions }) => instructions.registerAliases.delete(operands.text.toLowerCase()),
};
