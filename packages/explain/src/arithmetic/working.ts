import type { Calculation, Neighbours, Rule, RuleName, Value } from "../explanation.js";
import { FLAG_BITS, type FlagName, flagNames } from "../flags.js";
import type { Controls } from "./controls.js";

/** The notes of one calculation, taken as it goes. */
export class Working {
  readonly controls: Controls;
  exact: string | undefined;
  neighbours: Neighbours | undefined;
  readonly #rules: Rule[] = [];
  #flags = 0;

  constructor(controls: Controls) {
    this.controls = controls;
  }

  note(name: RuleName, text: string, ...flags: FlagName[]): void {
    this.#rules.push({ name, text });
    this.raise(...flags);
  }

  raise(...flags: FlagName[]): void {
    for (const flag of flags) this.#flags |= FLAG_BITS[flag];
  }

  finish(operation: string, formula: string, operands: readonly Value[], result: Value): Calculation {
    const { exact, neighbours } = this;
    const { silent } = this.controls;
    if (silent && this.#flags & ~FLAG_BITS.IXC) this.note("controls", `${silent} raises no flags.`);
    return {
      operation,
      formula,
      operands,
      ...(exact && { exact }),
      ...(neighbours && { neighbours }),
      rules: this.#rules,
      result,
      flags: silent ? [] : flagNames(this.#flags),
    };
  }
}
