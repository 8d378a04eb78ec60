import { type Changes, InputError, State, type StateJson } from "@bfsim/state";
import type { Case, CaseResult } from "./case.js";
import { describeBytes, describeScalar } from "./differences.js";

/** A line for each way in which a result differs from what its case expects. None means that it passes. */
export function compareCase(testCase: Case, result: CaseResult): string[] {
  const { changes, fault } = testCase;
  if (!changes && !fault) return ['the case has no "changes" or "fault" to compare with'];
  if (fault !== result.fault) {
    const got = result.fault ? `${result.fault}${result.message ? ` (${result.message})` : ""}` : "none";
    return [`fault: expected ${fault ?? "none"}, got ${got}`];
  }
  if (!changes || areIdentical(changes, result.changes)) return [];
  try {
    return describeChanges(testCase, changes, result.changes);
  } catch (error) {
    if (error instanceof InputError) return [`the expected changes are malformed: ${error.message}`];
    throw error;
  }
}

function areIdentical(expected: StateJson, actual: Changes): boolean {
  const names = Object.keys(actual);
  return names.length === Object.keys(expected).length && names.every((name) => expected[name] === actual[name]);
}

/** Compares the two final states, so that a value may be spelled in any way that a state allows. */
function describeChanges({ state, text }: Case, changes: StateJson, actualChanges: Changes): string[] {
  const [expected, actual] = [changes, actualChanges].map((json) => State.fromJSON(state).assign(json));
  const [wanted, got] = [expected.toJSON(), actual.toJSON()];
  // A state drops the bits that it does not implement, and a case that expects them must not pass.
  for (const [key, value] of Object.entries(changes)) {
    const name = key.trim().toLowerCase();
    if (/^fp[csm]r$/.test(name) && expected.get(name) !== BigInt(`${value}`.replace(/^\s*[+-]/, ""))) {
      throw new InputError(`${name}: ${value} has bits that the register lacks`);
    }
  }
  return [...new Set([...Object.keys(wanted), ...Object.keys(got)])].flatMap((name) => {
    if (wanted[name] === got[name]) return [];
    if (name === "sm" || name === "za") return `${name}: expected ${expected[name]}, got ${actual[name]}`;
    if (!/^(z|p\d|ffr|mem)/.test(name)) return describeScalar(name, expected.get(name), actual.get(name));
    return describeBytes(name, `${wanted[name] ?? ""}`, `${got[name] ?? ""}`, text);
  });
}
