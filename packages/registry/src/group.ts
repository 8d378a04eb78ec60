import { checkSummary } from "./declaration-checks.js";
import type { Instruction } from "./declarations.js";

export type Forms = readonly (Instruction | Forms)[];

/** What tells a registry when it needs a group. Without it, the group is defined as soon as it is registered. */
interface Summary {
  /** Each mnemonic of its forms and their aliases, with white space between. */
  readonly mnemonics?: string;
  /** Rows such as `0110010x 0x1`, from bit 31 down. Each form fits one. An `x` is either bit, as are those left off. */
  readonly encodings?: readonly string[];
}

export interface FormGroupDeclaration extends Summary {
  /** Runs at most once. Nested arrays are flattened. */
  forms(): Forms;
}

/** Instructions that are defined together, when one of them is first needed. */
export interface FormGroup extends Summary {
  /** Reading this defines them, and throws if the summary does not describe them. */
  readonly instructions: readonly Instruction[];
}

export function defineGroup({ mnemonics, encodings, forms }: FormGroupDeclaration): FormGroup {
  if (typeof forms !== "function") throw new Error("a group needs a `forms` function");
  if ((mnemonics === undefined) !== (encodings === undefined)) {
    throw new Error("a group needs both `mnemonics` and `encodings`, or neither");
  }
  let instructions: readonly Instruction[] | undefined;
  return Object.freeze({
    mnemonics,
    encodings,
    get instructions() {
      if (instructions) return instructions;
      const defined = flatten(forms());
      if (mnemonics !== undefined && encodings !== undefined) checkSummary(defined, mnemonics, encodings);
      instructions = Object.freeze(defined);
      return instructions;
    },
  });
}

export function flatten<Item>(nested: readonly (Item | readonly unknown[])[]): Item[] {
  return (nested as readonly unknown[]).flat(Number.POSITIVE_INFINITY) as Item[];
}
