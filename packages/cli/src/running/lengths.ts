import { ELEMENT_TYPES, type ElementType } from "../files/tensor.js";
import type { Invocation } from "../invocation.js";
import { quoted } from "../terminal/phrases.js";
import { VECTOR_LENGTHS } from "../vector-lengths.js";
import { formatElement } from "./elements.js";
import type { Failure } from "./execute.js";

/** One thing that a run produced. Of a `scalable` one, only the part that two lengths share is compared. */
export type Finding =
  | { readonly name: string; readonly value: string }
  | { readonly name: string; readonly bytes: Uint8Array; readonly type: ElementType; readonly scalable?: boolean };

/** A run at one length. */
export interface Trial {
  findings(): Finding[];
  readonly failure: Failure | undefined;
  /** Does what the command does after a single run. */
  report(): Promise<void> | void;
}

const REFERENCE = 512;
const DIFFERENCES_SHOWN = 6;

/** Runs with VL and SVL both at each length, reports the run at 512 bits, and says how the others differ from it. */
export async function compareLengths(
  invocation: Invocation,
  json: boolean | undefined,
  runAt: (length: number) => Promise<Trial>,
  print = (line: string): void => invocation.out.line(line),
): Promise<void> {
  const reference = await runAt(REFERENCE);
  if (reference.failure?.kind === "interrupted") return reference.report();
  const differences = new Map<number, string[]>();
  for (const length of VECTOR_LENGTHS.filter((other) => other !== REFERENCE)) {
    const trial = await runAt(length);
    if (trial.failure?.kind === "interrupted")
      return invocation.fail(`at ${length} bits: ${trial.failure.message}`, 130);
    differences.set(length, differencesOf(trial, reference));
  }
  const differ = [...differences.values()].some((lines) => lines.length > 0);
  // A closed pipe may end the command during the report, and the report may set the status of its own run.
  if (differ) invocation.status = 1;
  await reference.report();
  if (differ) invocation.status = 1;
  if (json)
    return invocation.out.line(JSON.stringify({ reference: REFERENCE, differences: Object.fromEntries(differences) }));
  for (const [length, lines] of differences) {
    const more = lines.length > DIFFERENCES_SHOWN ? [`and ${lines.length - DIFFERENCES_SHOWN} more`] : [];
    print(`${length} bits: ${lines.length > 0 ? "differs from" : "the same as"} ${REFERENCE} bits`);
    for (const line of [...lines.slice(0, DIFFERENCES_SHOWN), ...more]) print(`  ${line}`);
  }
}

function differencesOf({ failure, findings }: Trial, reference: Trial): string[] {
  if (failure?.message !== reference.failure?.message) return [failure?.message ?? "it runs to its end"];
  const expected = new Map(reference.findings().map((finding) => [finding.name, finding]));
  return findings().flatMap((finding) => {
    const other = expected.get(finding.name);
    return (other && differenceOf(finding, other)) ?? [];
  });
}

function differenceOf(found: Finding, other: Finding): string | undefined {
  if ("value" in found && "value" in other) return textDifference(found.name, found.value, other.value);
  if ("value" in found || "value" in other) return undefined;
  const { name, type, bytes, scalable } = found;
  const size = ELEMENT_TYPES[type].bytes;
  const shared = Math.min(bytes.length, other.bytes.length);
  let [first, last, count] = [-1, -1, 0];
  for (let at = 0; at < shared; at++) {
    if (bytes[at] === other.bytes[at] || Math.floor(at / size) === last) continue;
    last = Math.floor(at / size);
    if (count++ === 0) first = last;
  }
  if (count === 0) return undefined;
  const [got, wanted] = [bytes, other.bytes].map((each) => {
    const bits = formatElement(type, each, first, true);
    return type === "u8" ? bits : `${formatElement(type, each, first)} (${bits})`;
  });
  const unit = type === "u8" ? "byte" : scalable ? "lane" : "element";
  return `${name} ${unit} ${first}: ${got}, not ${wanted}${count > 1 ? `; ${count} of ${shared / size} differ` : ""}`;
}

function textDifference(name: string, text: string, other: string): string | undefined {
  if (text === other) return undefined;
  const [lines, others] = [text, other].map((each) => each.split("\n"));
  if (lines.length === 1 && others.length === 1) return `${name}: ${text || "nothing"}, not ${other || "nothing"}`;
  const differing = lines.findIndex((line, at) => line !== others[at]);
  const at = differing < 0 ? lines.length : differing;
  const shown = (line: string | undefined): string => (line === undefined ? "nothing" : quoted(line));
  return `${name} line ${at + 1}: ${shown(lines[at])}, not ${shown(others[at])}`;
}
