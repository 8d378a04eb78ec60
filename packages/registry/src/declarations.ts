import type { Behaviour, Context } from "@bfsim/behaviour";
import type { Cpu, Feature } from "@bfsim/state";
import type { OperandKind } from "./operand.js";
import type { Requirements } from "./requirements.js";

/** Operand values by the names of their fields. An operand made by `fromFields` goes by its placeholder. */
export type Operands = Readonly<Record<string, number>>;

/** A bound instruction. It runs many times and allocates nothing. If it throws a `Fault`, it has changed nothing. */
export interface Step {
  (): void;
  /** Gives an equivalent that costs more to make and less to run. The processor asks for it in hot code. */
  readonly optimize?: () => Step;
}

/** Where an instruction is. One whose `bind` reads this is bound again at each address. */
export interface Site {
  readonly address: bigint;
}

/** One way to write an instruction. */
export interface Spelling {
  /**
   * As LLVM prints it, with a `<placeholder>` for each operand. A part in `(…)` may be left out, and is not
   * printed when its operands have their omitted values. A part in `(?…)` is accepted but never printed.
   */
  readonly syntax: string;
  /** The kinds of the placeholders whose names do not tell. An alias inherits the instruction's. */
  readonly operands?: Readonly<Record<string, OperandKind>>;
}

export interface Alias extends Spelling {
  /** The fields that it does not show: each has these bits, or those of the field named. */
  readonly where?: Readonly<Record<string, number | string>>;
  /** Whether it is printed for a word that it fits, given the bits of each field. The first that is, wins. */
  readonly printed?: boolean | ((fields: Operands) => boolean);
}

/** How a destructive instruction may follow a MOVPRFX. Each entry names an operand. */
export interface Prefixable {
  readonly destination: string;
  /** Without these two, only an unpredicated MOVPRFX may come first. */
  readonly predicate?: string;
  readonly elementBytes?: number | ((operands: Operands) => number);
}

export interface Declaration extends Spelling {
  /** From bit 31 down: fixed bits, and fields such as `Zn:5` or `imm[1:0]`. */
  readonly encoding: string;
  readonly requires: Requirements;
  readonly aliases?: readonly Alias[];
  readonly prefixable?: Prefixable;
  /** Names the rule that these operands break, if any. The assembler refuses them, and running them faults. */
  unpredictable?(operands: Operands): string | undefined;
  /** For a prefix: names the rule that the next instruction breaks, if any. */
  constrainsNext?(operands: Operands, next: Decoded): string | undefined;
  /** Runs once for a word and a configuration: the lengths, PSTATE.SM and ZA, FPCR and FPMR. */
  bind(operands: Operands, cpu: Cpu, site: Site): Step;
}

/** A declaration that says what the instruction does as data, which can be compiled and explained. */
export interface DescribedDeclaration extends Omit<Declaration, "bind"> {
  /** Runs once for a word and a context. */
  behaviour(operands: Operands, context: Context): Behaviour;
}

export interface Instruction extends Declaration {
  readonly mnemonic: string;
  /** Its words have `(word & mask) >>> 0 === value`. */
  readonly mask: number;
  readonly value: number;
}

export interface Decoded {
  readonly word: number;
  readonly instruction: Instruction;
  readonly plugin: Plugin;
  readonly operands: Operands;
  /** The registers that an operand names, such as `["z4", "z5"]`. */
  registers(operand: string): string[];
}

export interface Plugin {
  /** Its package's name. */
  readonly name: string;
  /** Of the plugin interface that it was written for. */
  readonly interfaceVersion: number;
  /** Reading this defines all its groups. */
  readonly instructions: readonly Instruction[];
  /** Its own features. `max` has them, and other CPUs take them with `+name`. */
  readonly features: readonly Feature[];
}
