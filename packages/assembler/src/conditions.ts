import { unquoted } from "./macro.js";
import type { Statement } from "./statement.js";
import type { Unit } from "./unit.js";

type Test = (operands: Statement, unit: Unit) => boolean;

const not =
  (test: Test): Test =>
  (operands, unit) =>
    !test(operands, unit);
const nonZero: Test = (operands, unit) => unit.constant(operands) !== 0n;
const positive: Test = (operands, unit) => unit.constant(operands) > 0n;
const negative: Test = (operands, unit) => unit.constant(operands) < 0n;
const defined: Test = (operands, unit) => unit.symbols.has(operands.operands(1)[0].text);
const blank: Test = ({ text }) => text === "";
const same: Test = (operands) => {
  const [first, second] = operands.operands(2);
  return unquoted(first.text) === unquoted(second.text);
};

const TESTS = new Map<string, Test>([
  [".if", nonZero],
  [".ifne", nonZero],
  [".ifeq", not(nonZero)],
  [".ifgt", positive],
  [".ifle", not(positive)],
  [".iflt", negative],
  [".ifge", not(negative)],
  [".ifdef", defined],
  [".ifndef", not(defined)],
  [".ifnotdef", not(defined)],
  [".ifb", blank],
  [".ifnb", not(blank)],
  [".ifc", same],
  [".ifnc", not(same)],
  [".ifeqs", same],
  [".ifnes", not(same)],
]);

export const CONDITIONAL_DIRECTIVES: readonly string[] = [...TESTS.keys(), ".elseif", ".else", ".endif"];

interface OpenCondition {
  readonly statement: Statement;
  /** `waiting`: no branch has been taken yet. `done`: one has, or none may be. */
  state: "taking" | "waiting" | "done";
  hasElse: boolean;
}

/** The `.if`s that are open. */
export class Conditions {
  readonly #open: OpenCondition[] = [];

  constructor(private readonly unit: Unit) {}

  get skipping(): boolean {
    return this.#open.length > 0 && this.#open[this.#open.length - 1].state !== "taking";
  }

  get depth(): number {
    return this.#open.length;
  }

  /** Acts on a directive if it is one of these. */
  handle(name: string, statement: Statement): boolean {
    if (!CONDITIONAL_DIRECTIVES.includes(name)) return false;
    const test = TESTS.get(name);
    if (test) this.#open.push({ statement, state: this.skipping ? "done" : "waiting", hasElse: false });
    const open = this.#open.at(-1) ?? statement.fail(`"${name}" has no ".if"`);
    if (name === ".endif") {
      this.#open.pop();
      return true;
    }
    if (open.hasElse) statement.fail(`"${name}" comes after ".else"`);
    open.hasElse = name === ".else";
    const wasWaiting = open.state === "waiting";
    // If the test fails with an error, no branch is taken.
    open.state = "done";
    if (wasWaiting)
      open.state = open.hasElse || (test ?? nonZero)(statement.slice(name.length), this.unit) ? "taking" : "waiting";
    return true;
  }

  /** Closes those beyond a depth, and gives the first of them. */
  closeTo(depth: number): Statement | undefined {
    return this.#open.splice(depth)[0]?.statement;
  }
}
