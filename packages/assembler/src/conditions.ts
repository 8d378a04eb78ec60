import { stringBytes } from "./directives/strings.js";
import { LIMITS } from "./limits.js";
import type { Statement } from "./statement.js";
import { symbolName } from "./symbols.js";
import type { Unit } from "./unit.js";

type Test = (operands: Statement, unit: Unit) => boolean;

const not =
  (test: Test): Test =>
  (operands, unit) =>
    !test(operands, unit);
const nonZero: Test = (operands, unit) => unit.constant(operands) !== 0n;
const positive: Test = (operands, unit) => unit.constant(operands) > 0n;
const negative: Test = (operands, unit) => unit.constant(operands) < 0n;
const defined: Test = (operands, unit) => unit.symbols.known(symbolName(operands).text, unit.now) !== undefined;
const blank: Test = ({ text }) => text === "";
/** The first comma separates the texts, and quotes are characters like any other. */
const sameText: Test = (operands) => {
  const comma = operands.text.indexOf(",");
  if (comma < 0) operands.fail("expected two texts with a comma between them");
  return operands.slice(0, comma).text === operands.slice(comma + 1).text;
};
const sameString: Test = (operands) => {
  const [first, second] = operands.operands(2);
  for (const operand of [first, second]) stringBytes(operand);
  return first.text === second.text;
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
  [".ifc", sameText],
  [".ifnc", not(sameText)],
  [".ifeqs", sameString],
  [".ifnes", not(sameString)],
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
    if (test && this.depth >= LIMITS.nesting) statement.abort(`conditions nest more than ${LIMITS.nesting} deep`);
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
