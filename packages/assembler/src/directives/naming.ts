import type { Statement } from "../statement.js";
import { type Binding, symbolName } from "../symbols.js";
import type { Unit } from "../unit.js";
import type { Assembler, Directive, Directives } from "./directive.js";

export function assign(name: Statement, expression: Statement, unit: Unit, isFixed = false): void {
  const { symbols, linker, now } = unit;
  const settled = symbols.settle(expression, now);
  const symbol = symbolName(name);
  symbols.define(symbol, settled ?? { expression, moment: now }, isFixed);
  if (settled !== undefined) return;
  // This reports a bad expression that nothing uses, too.
  const after = unit.now;
  unit.defer(expression, () => linker.contextAt(after).symbol?.(symbol.text));
}

function assignment(isFixed: boolean): Directive {
  return (operands, { unit }) => {
    const [name, expression] = operands.operands(2);
    assign(name, expression, unit, isFixed);
  };
}

export function declaration(binding: Binding): Directive {
  return (operands, { unit }) => {
    for (const name of operands.list()) unit.symbols.declare(symbolName(name), binding);
  };
}

export function nameRegister(name: Statement, register: Statement, { unit, instructions }: Assembler): void {
  unit.symbols.countKept(name);
  instructions.aliases.define(name, register);
}

/** Of the types of symbols, only that of an indirect function changes what runs. */
const type: Directive = (operands, { unit: { symbols } }) => {
  const kind = /[\s,]+[@%#"]?(?:gnu_indirect_function|STT_GNU_IFUNC)"?$/.exec(operands.text);
  if (!kind) return;
  const name = symbolName(operands.slice(0, kind.index));
  symbols.countKept(name);
  symbols.indirect.set(name.text, name);
};

/** A name for a symbol that need not be defined. */
const weakReference: Directive = (operands, { unit }) => {
  const [name, target] = operands.operands(2);
  if (!unit.symbols.declared.has(symbolName(target).text)) unit.symbols.declare(symbolName(target), "weak");
  unit.linker.weakReferences.set(symbolName(name).text, symbolName(target).text);
  unit.symbols.countKept(name);
};

export const markCompiled: Directive = (_, { unit }) => {
  unit.symbols.areCompiled = true;
};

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
  ".local": declaration("local"),
  ".weakref": weakReference,
  ".type": type,
  ".ident": markCompiled,
  ".unreq": (operands, { instructions }) => instructions.aliases.forget(operands),
};
