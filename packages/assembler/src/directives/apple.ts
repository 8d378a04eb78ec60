// The directives that only Apple's assembler has, and those that mean something else to it.
import type { Permissions } from "@bfsim/state";
import type { Directive, Directives } from "./directive.js";
import { asPower, common, defineZeroed } from "./layout.js";
import { declaration, markCompiled } from "./naming.js";
import { pushing, standardSection } from "./sections.js";

/** These are for a linker or a debugger. */
const WITHOUT_EFFECT = `.alt_entry .build_version .cold .data_region .desc .end_data_region .ios_version_min .linker_option
  .loh .macosx_version_min .no_dead_strip .tvos_version_min .watchos_version_min`;

function permissionsOf(segment: string, name: string, attributes: string): Permissions | undefined {
  if (segment === "__DWARF" || segment === "__LLVM" || /\bdebug\b/.test(attributes)) return undefined;
  if (attributes.includes("_instructions") || (segment === "__TEXT" && name === "__text")) return "rx";
  return segment === "__TEXT" || segment === "__DATA_CONST" || name === "__const" ? "r" : "rw";
}

const section: Directive = (operands, { unit }) => {
  const [segment, name, , attributes = ""] = operands.operands(2, 5).map(({ text }) => text);
  unit.sections.enter(`${segment},${name}`, permissionsOf(segment, name, attributes), operands);
};

export const appleDirectives: Directives = {
  ".section": section,
  ".pushsection": pushing(section),
  ".text": standardSection("__TEXT,__text", "rx"),
  ".const": standardSection("__TEXT,__const", "r"),
  ".cstring": standardSection("__TEXT,__cstring", "r"),
  ".literal4": standardSection("__TEXT,__literal4", "r"),
  ".literal8": standardSection("__TEXT,__literal8", "r"),
  ".literal16": standardSection("__TEXT,__literal16", "r"),
  ".data": standardSection("__DATA,__data", "rw"),
  ".bss": standardSection("__DATA,__bss", "rw"),
  ".const_data": standardSection("__DATA,__const", "r"),
  ".mod_init_func": standardSection("__DATA,__mod_init_func", "rw"),
  ".mod_term_func": standardSection("__DATA,__mod_term_func", "rw"),
  ".zerofill": (operands, { unit }) => {
    // With no more than a segment and a section, it defines nothing.
    if (operands.list().length !== 2) defineZeroed(operands.operands(4, 5).slice(2), asPower, unit);
  },
  ".tbss": (operands, { unit }) => defineZeroed(operands.operands(2, 3), asPower, unit),
  ".comm": common(asPower, true),
  ".lcomm": common(asPower, false),
  ".private_extern": declaration("global"),
  ".weak_definition .weak_def_can_be_hidden .weak_reference": declaration("weak"),
  ".subsections_via_symbols": markCompiled,
  [WITHOUT_EFFECT]: () => {},
};
