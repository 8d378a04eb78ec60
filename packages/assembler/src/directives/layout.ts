import type { Permissions } from "@bfsim/state";
import { unquoted } from "../macro.js";
import type { Statement } from "../statement.js";
import { checkFits, type Unit } from "../unit.js";
import type { Directive, Directives } from "./directive.js";
import { symbolName } from "./naming.js";

/** NOP, with which code is padded. */
const CODE_PADDING = 0xd503201fn;
const LARGEST_ALIGNMENT = 2 ** 24;

function permissionsOf(name: string, flags: Statement | undefined): Permissions | undefined {
  if (flags && !/^"[\w?]*"$/.test(flags.text))
    flags.fail(`expected the flags of an ELF section, such as "ax", not ${flags.quoted}`);
  const has = (flag: string): boolean => flags?.text.includes(flag) ?? false;
  const executable = has("x") || /^\.text(?:\.|$)/.test(name);
  const writable = has("w") || /^\.(?:data|bss)(?:\.|$)/.test(name);
  if (executable) return writable ? "rwx" : "rx";
  if (writable) return "rw";
  return !has("a") && /^\.(?:debug|note|comment|llvm)/.test(name) ? undefined : "r";
}

const section: Directive = (operands, { unit }) => {
  const [written = operands, flags] = operands.list();
  const name = unquoted(written.text) || written.fail("expected the name of a section");
  unit.sections.enter(name, permissionsOf(name, flags), operands);
};

function standardSection(name: string): Directive {
  return (operands, { unit }) => {
    if (operands.text && unit.constant(operands) !== 0n) operands.fail("subsections are not supported");
    unit.sections.enter(name, permissionsOf(name, undefined), operands);
  };
}

function checkAlignment(bytes: number, operand: Statement): number {
  if (bytes <= LARGEST_ALIGNMENT && (bytes & (bytes - 1)) === 0) return bytes || 1;
  return operand.fail(`an alignment is a power of two up to ${LARGEST_ALIGNMENT} bytes, not ${bytes}`);
}

function align(toBytes: (written: number) => number): Directive {
  return (operands, { unit }) => {
    const [amount, filler, most] = operands.operands(1, 3);
    const { current } = unit.sections;
    const alignment = checkAlignment(toBytes(unit.count(amount)), amount);
    const padding = -current.size & (alignment - 1);
    current.alignment = Math.max(current.alignment, alignment);
    if (most && padding > (unit.count(most) || padding)) return;
    const offset = unit.sections.reserve(padding, operands);
    const value = filler?.text ? checkFits(unit.constant(filler), 1, filler) : 0n;
    if (value === 0n && current.isCode) current.fill(offset + (padding & 3), padding >> 2, 4, CODE_PADDING);
    else current.fill(offset, padding, 1, value);
  };
}

/** Each gets a section to itself, so that an access past its end faults under its name. */
function common(operands: Statement, unit: Unit): void {
  const [name, size, alignment] = operands.operands(2, 3);
  const section = unit.sections.add(name.text, "rw", operands);
  unit.symbols.define(symbolName(name), { section, offset: 0 }, true);
  if (alignment) section.alignment = checkAlignment(unit.count(alignment), alignment);
  unit.sections.reserve(unit.count(size), size, section);
}

const org: Directive = (operands, { unit }) => {
  const [target, filler] = operands.operands(1, 2);
  const { current } = unit.sections;
  const padding = unit.count(target) - current.size;
  if (padding < 0) target.fail(`the section already has ${current.size} bytes, and cannot go back`);
  const value = filler ? checkFits(unit.constant(filler), 1, filler) : 0n;
  current.fill(unit.sections.reserve(padding, operands), padding, 1, value);
};

export const layoutDirectives: Directives = {
  ".text": standardSection(".text"),
  ".data": standardSection(".data"),
  ".bss": standardSection(".bss"),
  ".rodata": standardSection(".rodata"),
  ".section": section,
  ".pushsection": (operands, assembler) => {
    const { saved, current, previous } = assembler.unit.sections;
    saved.push([current, previous]);
    section(operands, assembler);
  },
  ".popsection": (operands, { unit: { sections } }) => {
    [sections.current, sections.previous] = sections.saved.pop() ?? operands.fail('this has no ".pushsection"');
  },
  ".previous": (_, { unit: { sections } }) => {
    [sections.current, sections.previous] = [sections.previous, sections.current];
  },
  ".align .p2align": align((power) => 2 ** power),
  ".org": org,
  ".balign": align((bytes) => bytes),
  ".comm .lcomm": (operands, { unit }) => common(operands, unit),
};
