import type { Expander } from "../expander.js";
import type { Instructions } from "../instructions.js";
import type { Statement } from "../statement.js";
import type { Unit } from "../unit.js";

export interface Assembler {
  readonly unit: Unit;
  readonly expander: Expander;
  readonly instructions: Instructions;
}

export type Directive = (operands: Statement, assembler: Assembler) => void;

/** Each key lists the names of a directive, with spaces between them. */
export type Directives = Readonly<Record<string, Directive>>;
