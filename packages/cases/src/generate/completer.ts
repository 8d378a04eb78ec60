import type { StateJson } from "@bfsim/state";
import type { Case, CaseResult } from "../case.js";
import type { CaseRunner } from "../runner.js";

/** Once this many cases have changed something, a form is taken to have shown which unobserved registers it uses. */
const CASES_TO_LEARN = 6;

function without(state: StateJson, names: readonly string[]): StateJson {
  const fewer: StateJson = {};
  for (const name in state) if (!names.includes(name)) fewer[name] = state[name];
  return fewer;
}

/** Adds the results to the cases of one form, and drops the unobserved registers that make no difference to them. */
export class Completer {
  readonly #runner: CaseRunner;
  readonly #used = new Set<string>();
  #learnt = 0;

  constructor(runner: CaseRunner) {
    this.#runner = runner;
  }

  complete(draft: Case, unobserved: readonly string[]): Case {
    const text = draft.text?.toLowerCase() ?? "";
    const unlikely = unobserved.filter((name) => !this.#used.has(name) && !text.includes(name));
    if (this.#learnt >= CASES_TO_LEARN) {
      const state = without(draft.state, unlikely);
      const { changes, fault } = this.#run(draft, state);
      if (!fault && (!changes.pc || state.pc)) return { ...draft, state, changes, fault };
    }
    const { changes, fault } = this.#run(draft, draft.state);
    const outcome = JSON.stringify([changes, fault]);
    const ifSame = (state: StateJson): StateJson | undefined => {
      const result = this.#run(draft, state);
      return JSON.stringify([result.changes, result.fault]) === outcome ? state : undefined;
    };
    // The code of a branch needs an address, even where the target does not depend on it.
    const optional = unlikely.filter((name) => name !== "pc" || !changes.pc);
    const state =
      ifSame(without(draft.state, optional)) ??
      optional.reduce((kept, name) => ifSame(without(kept, [name])) ?? kept, draft.state);
    for (const name of unlikely) if (name in state) this.#used.add(name);
    if (!fault && Object.keys(changes).length > 0) this.#learnt++;
    return { ...draft, state, changes, fault };
  }

  #run(draft: Case, state: StateJson): CaseResult {
    return this.#runner.run({ ...draft, state });
  }
}
