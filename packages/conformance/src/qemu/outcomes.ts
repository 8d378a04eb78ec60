import { type Case, compareCase, selfCheckingProgram } from "@bfsim/cases";
import { State } from "@bfsim/state";
import type { Emulator } from "./emulator.js";

export interface Outcome {
  readonly kind: "passed" | "failed" | "skipped";
  /** Why it was skipped, or how bfsim differs from QEMU. */
  readonly lines: readonly string[];
}

const VERDICT = /^case (\d+).*? (?:failed|skipped: (.*))\n((?: {2}.*\n)*)/gm;
const DIFFERENCE = /(\S+)\+(0x\w+): expected (0x\w+), got (0x\w+)/g;

/** What QEMU makes of each case. */
export function runCases(emulator: Emulator, cases: readonly Case[]): Outcome[] {
  const { output } = emulator.run(selfCheckingProgram(cases));
  const passed = /^(\d+) passed, \d+ failed, \d+ skipped$/m.exec(output)?.[1];
  const outcomes = cases.map((): Outcome => ({ kind: "passed", lines: [] }));
  for (const [, number, reason, differences] of output.matchAll(VERDICT)) {
    outcomes[+number - 1] = reason
      ? { kind: "skipped", lines: [reason] }
      : { kind: "failed", lines: explain(cases[+number - 1], differences) };
  }
  if (Number(passed) === outcomes.filter(({ kind }) => kind === "passed").length) return outcomes;
  if (cases.length === 1) return [{ kind: "failed", lines: [`QEMU did not finish: ${output.trim().slice(-300)}`] }];
  const half = cases.length >> 1;
  return [...runCases(emulator, cases.slice(0, half)), ...runCases(emulator, cases.slice(half))];
}

/** Turns the doublewords that the program found different into lanes and flags, with QEMU's as the expected ones. */
function explain(testCase: Case, differences: string): string[] {
  const theirs = State.fromJSON(testCase.state);
  const before = theirs.snapshot();
  theirs.assign(testCase.changes ?? {});
  const ours = theirs.changesSince(before);
  const others: string[] = [];
  for (const [, name, offset, expected, got] of differences.matchAll(DIFFERENCE)) {
    if (/^(z|p\d)/.test(name) && Number(offset) < theirs.bytes(name).length) {
      const bytes = Buffer.from(theirs.bytes(name));
      Buffer.from(BigUint64Array.of(BigInt(got)).buffer).copy(bytes, Number(offset));
      theirs.setBytes(name, bytes);
      continue;
    }
    if (name === "fpsr" || name === "nzcv") {
      theirs.set(name, got);
      // Bits that bfsim lacks can be shown only as they came.
      if (theirs.get(name) === BigInt(got)) continue;
    }
    if (name === "pc" && testCase.fault) others.push(`QEMU runs it, but bfsim faults with ${testCase.fault}`);
    else others.push(`${name}${offset === "0x0" ? "" : `+${offset}`}: expected ${got}, got ${expected}`);
  }
  const changes = theirs.changesSince(before);
  const lanes = compareCase({ ...testCase, changes }, { changes: ours, fault: testCase.fault });
  return [...others, ...lanes].map((line) => line.replace("expected", "QEMU").replace(", got", ", bfsim"));
}
