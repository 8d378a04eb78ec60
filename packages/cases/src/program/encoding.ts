import { hex } from "@bfsim/state/internal";
import { type CaseRecord, LARGEST_PAGE, type Run } from "./records.js";

/** A record's size, its heading, and the offsets of its two texts. */
const HEADING_DOUBLEWORDS = 7;

function spansOf({ pages }: CaseRecord): bigint[] {
  return [...[...pages].flatMap(([page, protection]) => [page, LARGEST_PAGE, BigInt(protection)]), 0n];
}

function runHeading({ address, initial, expected }: Run): bigint[] {
  return [BigInt(initial.length), address, BigInt(expected?.byteLength ?? 0)];
}

/** A record as assembly text, with each value labelled. */
export function recordText(record: CaseRecord): string {
  const { heading, title, obstacle, runs } = record;
  const listed = (values: Iterable<bigint>): string => Array.from(values, (value) => hex(value)).join(", ");
  const runLines = (run: Run): string[] => [
    `  .quad ${listed(runHeading(run))}, ${listed(run.initial)} // ${run.name}`,
    ...(run.expected ? [`  .quad ${listed(run.expected)} // expected ${run.name}`] : []),
  ];
  return [
    "1:",
    `  .quad 4f - 1b, ${listed(heading)}, 2f - 1b, ${obstacle ? "3f - 1b" : 0}`,
    `  .quad ${listed(spansOf(record))}`,
    ...runs.flatMap(runLines),
    "  .quad 0",
    `2:.asciz "${title}"`,
    ...(obstacle ? [`3:.asciz "${obstacle}"`] : []),
    "  .balign 8\n4:\n",
  ].join("\n");
}

/** What `recordText` assembles to. */
export function recordDoublewords(record: CaseRecord): BigUint64Array {
  const { heading, title, obstacle, runs } = record;
  const body = [spansOf(record), ...runs.flatMap((run) => [runHeading(run), run.initial, run.expected ?? []]), [0n]];
  const texts = `${title}\0${obstacle ? `${obstacle}\0` : ""}`;
  const titleOffset = 8 * body.reduce((sum, { length }) => sum + length, HEADING_DOUBLEWORDS);
  const size = 8 * Math.ceil((titleOffset + texts.length) / 8);
  const offsets = [titleOffset, obstacle ? titleOffset + title.length + 1 : 0].map(BigInt);
  const doublewords = joined([[BigInt(size), ...heading, ...offsets], ...body], size / 8);
  const bytes = new Uint8Array(doublewords.buffer, titleOffset);
  for (let at = 0; at < texts.length; at++) bytes[at] = texts.charCodeAt(at);
  return doublewords;
}

/** Joins the parts, and pads them with zeros to `length`. */
export function joined(parts: readonly ArrayLike<bigint>[], length: number): BigUint64Array {
  const whole = new BigUint64Array(length);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
