import { didYouMean } from "@bfsim/state";
import { CONDITIONAL_DIRECTIVES } from "../conditions.js";
import type { Platform } from "../split.js";
import { type Statement, unquoted } from "../statement.js";
import { appleDirectives } from "./apple.js";
import { dataDirectives } from "./data.js";
import type { Directive, Directives } from "./directive.js";
import { fileDirectives } from "./files.js";
import { layoutDirectives } from "./layout.js";
import { namingDirectives } from "./naming.js";
import { sectionDirectives } from "./sections.js";

/** These are for a linker, a debugger or an unwinder, or they enable instructions, which are all enabled here. */
const WITHOUT_EFFECT = `.addrsig .addrsig_sym .aeabi_attribute .aeabi_subsection .arch .arch_extension .cg_profile .cpu
  .file .gnu_attribute .hidden .internal .loc_label .noaltmacro .protected .size .symver .tlsdesccall .variant_pcs
  .cfi_adjust_cfa_offset .cfi_b_key_frame .cfi_def_cfa .cfi_def_cfa_offset .cfi_def_cfa_register .cfi_endproc .cfi_escape
  .cfi_label .cfi_lsda .cfi_mte_tagged_frame .cfi_negate_ra_state .cfi_negate_ra_state_with_pc .cfi_offset
  .cfi_personality .cfi_register .cfi_rel_offset .cfi_remember_state .cfi_restore .cfi_restore_state .cfi_return_column
  .cfi_same_value .cfi_sections .cfi_signal_frame .cfi_startproc .cfi_undefined .cfi_val_offset .cfi_window_save`;

const controlDirectives: Directives = {
  ".macro": (operands, { expander }) => expander.define(operands),
  ".exitm": (operands, { expander }) => expander.exitMacro(operands),
  ".purgem": (operands, { expander }) =>
    expander.macros.delete(operands.text.toLowerCase()) || operands.fail(`there is no macro ${operands.quoted}`),
  ".endm .endmacro": (operands) => operands.fail('this has no ".macro"'),
  ".rept .rep": (operands, { expander }) => expander.repeat(operands),
  ".irp": (operands, { expander }) => expander.iterate(operands, "list"),
  ".irpc": (operands, { expander }) => expander.iterate(operands, "characters"),
  ".endr": (operands) => operands.fail('this has no ".rept", ".irp" or ".irpc"'),
  ".end": (_, { expander }) => expander.end(),
  ".error .err .abort": (operands) => operands.fail(unquoted(operands.text) || "the source raises an error here"),
  ".warning .print": (operands, { unit }) =>
    unit.diagnostics.warn(operands, unquoted(operands.text) || "the source gives a warning here"),
  ".altmacro": (operands) => operands.fail("the alternative syntax of macros is not supported"),
  [WITHOUT_EFFECT]: () => {},
};

/** Where two groups have a directive of the same name, the later one wins. */
function byName(...groups: Directives[]): ReadonlyMap<string, Directive> {
  return new Map(
    groups
      .flatMap((group) => Object.entries(group))
      .flatMap(([names, directive]) => names.split(/\s+/).map((name) => [name, directive] as const)),
  );
}

const COMMON = [
  controlDirectives,
  dataDirectives,
  fileDirectives,
  layoutDirectives,
  namingDirectives,
  sectionDirectives,
];
const directives: Partial<Record<Platform, ReadonlyMap<string, Directive>>> = {};

function directivesOf(platform: Platform): ReadonlyMap<string, Directive> {
  directives[platform] ??= platform === "apple" ? byName(...COMMON, appleDirectives) : byName(...COMMON);
  return directives[platform];
}

export function findDirective(name: string, statement: Statement, platform: Platform): Directive {
  const directive = directivesOf(platform).get(name);
  if (directive) return directive;
  const hint = directivesOf("apple").has(name)
    ? '; it is Apple\'s, so start the source with ".build_version macos, 11, 0"'
    : didYouMean(name, [...directivesOf(platform).keys(), ...CONDITIONAL_DIRECTIVES]);
  return statement.fail(`unknown directive ${statement.slice(0, name.length).quoted}${hint}`);
}
