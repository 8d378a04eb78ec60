import { type Case, type CaseRunner, compareCase } from "@bfsim/cases";
import { State } from "@bfsim/state";
import type { DifferingByte, Disagreement } from "./exceptions/departure.js";

const DIFFERENCE = /(\S+)\+(0x\w+): expected (0x\w+), got (0x\w+)/g;

function inOurWords(line: string): string {
  return line.replace("expected", "QEMU").replace(", got", ", bfsim");
}

/** Reads what a self-checking program says of a case that it failed or skipped. */
export function readDisagreement(testCase: Case, report: string, runner: CaseRunner): Disagreement {
  const before = State.fromJSON(testCase.state);
  const [ours, theirs] = [0, 1].map(() => State.fromJSON(testCase.state).assign(testCase.changes ?? {}));
  const differences = [...report.matchAll(DIFFERENCE)];
  const bytes: DifferingByte[] = [];
  const others = differences.length === 0 ? [report] : [];
  for (const [, name, offset, expected, got] of differences) {
    if (/^(z|p\d|ffr)/.test(name) && Number(offset) < theirs.bytes(name).length) {
      bytes.push(...overwrite(theirs, name, Number(offset), BigInt(got)));
      continue;
    }
    if (name === "fpsr" || name === "nzcv") {
      theirs.set(name, got);
      // Bits that bfsim lacks can be shown only as they came.
      if (theirs.get(name) === BigInt(got)) continue;
      theirs.set(name, expected);
    }
    if (name === "pc" && testCase.fault) others.push(`QEMU runs it, but bfsim faults with ${testCase.fault}`);
    else others.push(`${name}${offset === "0x0" ? "" : `+${offset}`}: QEMU ${got}, bfsim ${expected}`);
  }
  const start = before.snapshot();
  const [ourChanges, theirChanges] = [ours, theirs].map((state) => withoutMemory(state.changesSince(start)));
  const result = { changes: ourChanges, fault: testCase.fault };
  const compared = compareCase({ ...testCase, changes: theirChanges }, result).map(inOurWords);
  const flags = compared.filter((line) => /^(fpsr|nzcv):/.test(line));
  const text = testCase.text ?? "";
  return {
    testCase,
    text,
    before,
    ours,
    theirs,
    bytes,
    others: [...others, ...flags],
    lines: [...others, ...compared],
    rerun: (other) => State.fromJSON(other.state).assign(runner.run(other).changes),
  };
}

function withoutMemory<T>(changes: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(changes).filter(([name]) => !name.startsWith("mem[")));
}

/** Puts a doubleword into a vector, as far as that reaches, and gives the bytes that it changes. */
function overwrite(state: State, register: string, start: number, doubleword: bigint): DifferingByte[] {
  const contents = state.bytes(register);
  const changed: DifferingByte[] = [];
  for (let offset = start; offset < Math.min(start + 8, contents.length); offset++) {
    const byte = Number((doubleword >> BigInt(8 * (offset - start))) & 0xffn);
    if (byte !== contents[offset]) changed.push({ register, offset });
    contents[offset] = byte;
  }
  state.setBytes(register, contents);
  return changed;
}
