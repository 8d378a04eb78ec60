import type { Changes, LaneFormat } from "@bfsim/state";
import { controlNames } from "../arithmetic/controls.js";
import { floatOf, patternOf } from "../arithmetic/formats.js";
import { flagNames } from "../flags.js";
import { SIZE_BYTES, sizeOf } from "../lane-sizes.js";
import { PLAIN_FORMATS, sizeOfFormat } from "../lane-types.js";
import { fittingSize, isPredicate, isVector, splitLanes } from "../register-lanes.js";
import type { RegisterChange } from "../tracer.js";
import { shortText } from "./short-text.js";
import { paints, type RenderOptions, vectorName } from "./style.js";

/** A register's value, and its old one where that is to be shown. */
type Shown = Omit<RegisterChange, "before"> & Partial<RegisterChange>;

/** A label and its painted text, or lanes that are yet to be lined up with those of other rows. */
interface Row {
  readonly label: string;
  readonly text?: string;
  readonly cells?: readonly string[];
  readonly old?: boolean;
}

const LANES_A_ROW = 8;
const BYTES_SHOWN = 32;
const UNCHANGED = "·";

/** A spelling that a state takes back. `nan` is one pattern, so any other NaN is given as its bits. */
function laneText(bits: string, format: LaneFormat | undefined, { lanes }: RenderOptions): string {
  if (lanes === "hex" || !format) return bits;
  const text = shortText(format, BigInt(bits));
  if (!text.endsWith("nan")) return text;
  const { magnitude, format: layout } = floatOf(patternOf(format, BigInt(bits)));
  return magnitude === layout.defaultNaN ? text : bits;
}

function inEights(digits: string): string {
  return digits.replace(/.{8}(?=.)/g, "$& ");
}

function scalarText(register: string, value: string | boolean): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  if (register.startsWith("mem[")) {
    const shown = inEights(value.slice(0, 2 * BYTES_SHOWN));
    return value.length > 2 * BYTES_SHOWN ? `${shown} … (${value.length / 2} bytes)` : shown;
  }
  const integer = BigInt.asIntN(64, BigInt(value));
  let notes: string[] = [];
  if (register === "fpsr") notes = flagNames(Number(integer));
  else if (register === "fpcr") notes = controlNames(Number(integer));
  else if (register === "nzcv") notes = [..."NZCV"].filter((_, at) => (Number(integer) >>> (31 - at)) & 1);
  else if (register.startsWith("x") && (integer < 0n || integer > 9n)) notes = [String(integer)];
  return notes.length > 0 ? `${value} (${notes.join(" ")})` : value;
}

function paintValue(text: string, options: RenderOptions): string {
  const { alert, changed } = paints(options);
  return (/nan|inf/.test(text) ? alert : changed)(text);
}

function transition(before: string | undefined, after: string, options: RenderOptions): string {
  return `${before === undefined ? "" : paints(options).faint(`${before} → `)}${paintValue(after, options)}`;
}

function vectorRows({ register, before, after, size: written }: Shown, options: RenderOptions): Row[] {
  const { za = "vectors", sizes = {}, formats = {} } = options;
  const asTile = za !== "vectors" && register.startsWith("za");
  const given = register in formats ? formats[register] : register.startsWith("za") ? formats.za : undefined;
  const untyped = written ?? fittingSize(register, sizeOf(sizes, register), String(after));
  const size = asTile ? za : given ? sizeOfFormat(given) : untyped;
  const format = given && sizeOfFormat(given) === size ? given : PLAIN_FORMATS[size];
  const name = vectorName(register, size, asTile, format);
  const lanes = splitLanes(register, String(after), size);
  const old = before === undefined ? undefined : splitLanes(register, String(before), size);
  if (isPredicate(register)) {
    const bits = (all: string[]): string => inEights(all.join(""));
    return [{ label: name, text: transition(old && bits(old), bits(lanes), options) }];
  }
  const text = (bits: string): string => laneText(bits, format, options);
  const rows: Row[] = [];
  for (let first = 0, end = 0; first < lanes.length; first = end) {
    // A run of equal lanes that fills a row, or the rest of the register, is given once.
    const start = first;
    const other = lanes.findIndex((bits, at) => at > start && (bits !== lanes[start] || old?.[at] !== old?.[start]));
    const run = other < 0 ? lanes.length - first : other - first - ((other - first) % LANES_A_ROW);
    end = Math.min(first + (run > 1 ? run : LANES_A_ROW), lanes.length);
    const same = (at: number): boolean => lanes[start + at] === old?.[start + at];
    const part = lanes.slice(first, end);
    if (part.every((_, at) => same(at))) continue;
    const label = `${name}[${first}..${end - 1}]`;
    if (run > 1) rows.push({ label, text: `all ${transition(old && text(old[first]), text(lanes[first]), options)}` });
    else {
      const cells = part.map((bits, at) => (same(at) ? UNCHANGED : text(bits)));
      if (old) rows.push({ label, cells: old.slice(first, end).map(text), old: true });
      rows.push({ label: old ? "→" : label, cells });
    }
  }
  return rows;
}

/** Puts the rows of each tile together. */
function inTileOrder(registers: readonly Shown[], { za = "vectors" }: RenderOptions): readonly Shown[] {
  if (za === "vectors") return registers;
  const rank = ({ register }: Shown): number =>
    register.startsWith("za[") ? Number(register.slice(3, -1)) % SIZE_BYTES[za] : register.startsWith("mem") ? 8 : -1;
  return registers.toSorted((a, b) => rank(a) - rank(b));
}

export function registerLines(registers: readonly Shown[], options: RenderOptions): string[] {
  const { register: paintName, faint } = paints(options);
  const rows = inTileOrder(registers, options).flatMap((shown): Row[] => {
    const { register, before, after } = shown;
    if (isVector(register)) return vectorRows(shown, options);
    const old = before === undefined ? undefined : scalarText(register, before);
    return [{ label: register, text: transition(old, scalarText(register, after), options) }];
  });
  const widest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);
  const labelWidth = widest(rows.map(({ label }) => label));
  const cellWidth = widest(rows.flatMap(({ cells = [] }) => cells));
  return rows.map(({ label, text, cells = [], old }) => {
    const painted = cells.map((cell) => {
      const padded = cell.padStart(cellWidth);
      return old || cell === UNCHANGED ? faint(padded) : paintValue(padded, options);
    });
    const heading = label === "→" ? faint(label.padStart(labelWidth)) : paintName(label.padEnd(labelWidth));
    return `${heading}  ${text ?? painted.join(" ")}`;
  });
}

/** Registers as lanes, from `state.changesSince(…)`. Like every rendering, it has no final newline. */
export function renderChanges(changes: Changes, options: RenderOptions = {}): string {
  const registers = Object.entries(changes).map(([register, after]) => ({ register, after }));
  return registerLines(registers, options).join("\n");
}
