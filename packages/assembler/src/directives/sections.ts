import type { Permissions } from "@bfsim/state";
import { LIMITS } from "../limits.js";
import { type Statement, unquoted } from "../statement.js";
import type { Unit } from "../unit.js";
import type { Directive, Directives } from "./directive.js";

// ELF gives some names their flags, whatever else is written.
const EXECUTABLE = /^\.(?:text(?:\.|$)|init$|fini$)/;
const WRITABLE = /^\.(?:(?:t?data|t?bss|(?:pre)?init_array|fini_array)(?:\.|$)|data1$)/;
const THREAD_LOCAL = /^\.t(?:data|bss)(?:\.|$)/;
const NOT_LOADED = /^\.(?:debug|note|comment|llvm)/;

function permissionsOf(name: string, flags: string): Permissions | undefined {
  const writable = flags.includes("w") || WRITABLE.test(name);
  if (flags.includes("x") || EXECUTABLE.test(name)) return writable ? "rwx" : "rx";
  if (writable) return "rw";
  return !flags.includes("a") && NOT_LOADED.test(name) ? undefined : "r";
}

const section: Directive = (operands, { unit: { sections } }) => {
  const [written = operands, flags] = operands.list();
  const name = unquoted(written.text) || written.fail("expected the name of a section");
  if (flags && !/^"[a-zA-Z?]*"$/.test(flags.text))
    flags.fail(`expected the flags of an ELF section, such as "ax", not ${flags.quoted}`);
  sections.enter(name, permissionsOf(name, flags?.text ?? ""), operands);
  sections.current.isThreadLocal ||= THREAD_LOCAL.test(name) || (flags?.text.includes("T") ?? false);
};

function refuseSubsection(number: Statement, unit: Unit): void {
  if (number.text && unit.constant(number) !== 0n) number.fail("subsections are not supported");
}

export function standardSection(name: string, permissions: Permissions): Directive {
  return (operands, { unit }) => {
    refuseSubsection(operands, unit);
    unit.sections.enter(name, permissions, operands);
  };
}

export function pushing(enter: Directive): Directive {
  return (operands, assembler) => {
    const { saved, current, previous } = assembler.unit.sections;
    if (saved.push([current, previous]) > LIMITS.nesting)
      operands.abort(`sections are pushed more than ${LIMITS.nesting} deep`);
    enter(operands, assembler);
  };
}

export const sectionDirectives: Directives = {
  ".text": standardSection(".text", "rx"),
  ".data": standardSection(".data", "rw"),
  ".bss": standardSection(".bss", "rw"),
  ".rodata": standardSection(".rodata", "r"),
  ".section": section,
  ".subsection": (operands, { unit }) => refuseSubsection(operands, unit),
  ".pushsection": pushing(section),
  ".popsection": (operands, { unit: { sections } }) => {
    [sections.current, sections.previous] = sections.saved.pop() ?? operands.fail('this has no ".pushsection"');
  },
  ".previous": (_, { unit: { sections } }) => {
    [sections.current, sections.previous] = [sections.previous, sections.current];
  },
};
