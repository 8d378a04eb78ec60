import { formatOf } from "@bfsim/behaviour";
import { toNumber } from "@bfsim/bfloat16/softfloat";
import { shortText } from "@bfsim/explain";
import type { LaneFormat } from "@bfsim/state";
import type { Row } from "../model/frame.js";
import { type Bits, bytesOf } from "../model/lanes.js";
import { type Lane, lanesOverlapping, type Outlook } from "../model/scene.js";

/** Of the 12-pixel monospace that lanes are written in. */
export const CHARACTER_WIDTH = 7.3;

export function hexText(bits: Bits, format: LaneFormat): string {
  return bits.toString(16).padStart(2 * bytesOf(format), "0");
}

/** A value in full, for a tooltip. */
export function cellTitle(bits: Bits, format: LaneFormat): string {
  return `${shortText(format, bits)} (0x${hexText(bits, format)})`;
}

/** An FP8 byte has no value without FPMR, so it counts as its bits. */
export function numberOf(bits: Bits, format: LaneFormat): number {
  if (format === "fp8" || format[0] === "u") return Number(bits);
  return format[0] === "i"
    ? Number(BigInt.asIntN(8 * bytesOf(format), BigInt(bits)))
    : toNumber(formatOf(format), bits);
}

/** As much of a lane as fits in so many characters. */
export function cellText(bits: Bits, format: LaneFormat, notation: Outlook["notation"], room: number): string {
  if (notation === "colour" || room < 2) return "";
  if (notation === "hex" || format === "fp8") return 2 * bytesOf(format) <= room ? hexText(bits, format) : "";
  const text = shortText(format, bits).replace("e+", "e");
  if (text.length <= room) return text;
  const value = numberOf(bits, format);
  const candidates = [value.toExponential(0)].filter((short) => Number(short) === Number(text));
  // A lane of 14.99997 must not pass for 15, so whatever is left out leaves a mark.
  if (Math.abs(value) >= 0.01 && text.lastIndexOf(".", room - 3) > 0 && !text.includes("e"))
    candidates.push(`${text.slice(0, room - 1)}…`);
  if (Math.abs(value) >= 1 && Math.abs(value) < 1000) candidates.push(`≈${Math.round(value)}`);
  for (let digits = room; digits >= 0; digits--) candidates.push(`≈${value.toExponential(digits)}`);
  if (Math.abs(value) < 0.5) candidates.push("≈0");
  return candidates.map((each) => each.replace("e+", "e")).find(({ length }) => length <= room) ?? "…";
}

/** The largest finite magnitude among these rows, which gets the deepest colour. */
export function largestOf(rows: readonly Pick<Row, "bits" | "format">[]): number {
  let largest = 0;
  for (const { bits, format } of rows) {
    for (const lane of bits) {
      const magnitude = Math.abs(numberOf(lane, format));
      if (magnitude > largest && magnitude < Number.POSITIVE_INFINITY) largest = magnitude;
    }
  }
  return largest;
}

export type Hue = "positive" | "negative" | "special";

/** A lane's colour, and its depth from 0 to 1. Only zero has none. */
export function heatOf(bits: Bits, format: LaneFormat, largest: number): [Hue, number] {
  const value = numberOf(bits, format);
  if (!Number.isFinite(value)) return ["special", 1];
  return [value < 0 ? "negative" : "positive", value === 0 ? 0 : 0.08 + 0.92 * (Math.abs(value) / largest) ** 0.8];
}

export interface Marks {
  readonly changed: boolean;
  readonly selected: boolean;
  readonly source?: boolean;
}

/** Gives a cell of a grid its colour and its marks. */
export function paintCell(cell: HTMLElement, [hue, depth]: readonly [string, number], marks: Marks): void {
  const classes = Object.entries({ ...marks, zero: !depth }).flatMap(([name, on]) => (on ? [name] : []));
  cell.className = [hue, ...classes].join(" ");
  cell.style.setProperty("--depth", depth.toFixed(2));
  cell.ariaSelected = String(marks.selected);
}

/** The lanes of a row that share a byte with any of these. */
export function lanesAmong({ register, size }: Row, lanes: readonly (Lane | undefined)[]): number[] {
  return lanes.flatMap((lane) => (lane?.register === register ? lanesOverlapping(lane, size) : []));
}

const MOVES: Readonly<Record<string, readonly [rows: number, lanes: number] | undefined>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-8, 0],
  PageDown: [8, 0],
  Home: [0, -256],
  End: [0, 256],
  " ": [0, 0],
};

/** The lane that a key moves to. From outside these rows, any such key goes to their first lane. */
export function laneAfterKey(rows: readonly Row[], from: Lane | undefined, key: string): Lane | undefined {
  const move = MOVES[key];
  if (!move || rows.length === 0) return undefined;
  const at = rows.findIndex(({ register }) => register === from?.register);
  if (!from || at < 0) return { register: rows[0].register, size: rows[0].size, lane: 0 };
  const within = (index: number, { length }: readonly unknown[]): number => Math.max(0, Math.min(index, length - 1));
  const { register, size, bits } = rows[within(at + move[0], rows)];
  return { register, size, lane: within(lanesOverlapping(from, size)[0] + move[1], bits) };
}
