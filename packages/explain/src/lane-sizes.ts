export const SIZE_BYTES = { b: 1, h: 2, s: 4, d: 8 } as const;
export type LaneSize = keyof typeof SIZE_BYTES;

/** By `z0`, `p0` or `za`. */
export type LaneSizes = Readonly<Record<string, LaneSize | undefined>>;

const FIRST_OPERAND = /^\S+\s+(\{[^}]*\}|[^,]*)/;
/** Stores and comparisons only read their first operand. */
const READS_FIRST = /^(st|f?c?cmpe?\s+[bhsd]\d|ptest)/;

/** The lane size that the last of these instructions to write each register wrote it with, going by their text. */
export function laneSizes(instructions: Iterable<string>): LaneSizes {
  const sizes: Record<string, LaneSize | undefined> = {};
  for (const text of instructions) noteLaneSizes(sizes, text);
  return sizes;
}

export function noteLaneSizes(sizes: Record<string, LaneSize | undefined>, text: string): void {
  if (READS_FIRST.test(text)) return;
  // A move of a whole register is spelled with some size, but keeps the lanes that it had.
  const move = /^(?:mov|movprfx) ([zvp])(\d+)(?:\.d|\.16b|\.b)?, \1(\d+)(?:\.d|\.16b|\.b)?$/.exec(text);
  if (move) {
    const file = move[1] === "p" ? "p" : "z";
    sizes[file + move[2]] = sizes[file + move[3]];
    return;
  }
  const operand = FIRST_OPERAND.exec(text)?.[1] ?? "";
  const size = (/\.\d*([bhsd])\b/.exec(operand) ?? /^([bhsd])\d+$/.exec(operand))?.[1] as LaneSize | undefined;
  if (!size) return;
  if (operand.includes("za")) {
    if (!text.startsWith("zero")) sizes.za = size;
    return;
  }
  const numbers = Array.from(operand.matchAll(/\b(?:pn|[zvpbhsd])(\d+)/g), (match) => Number(match[1]));
  if (operand.includes(" - ")) for (let n = numbers[0]; n !== numbers[1]; n = (n + 1) % 32) numbers.push(n);
  for (const number of numbers) sizes[`${/^\{? ?p/.test(operand) ? "p" : "z"}${number}`] = size;
}

export function sizeOf(sizes: LaneSizes, register: string): LaneSize {
  return sizes[register.startsWith("za") ? "za" : register] ?? (register === "zt0" ? "b" : "h");
}

export function isPredicate(register: string): boolean {
  return /^(p\d|ffr)/.test(register);
}

export function isVector(register: string): boolean {
  return /^([zp]\d|za\[|ffr|zt0)/.test(register);
}

/** The lanes of a register given as hex bytes in memory order: `0x…` each, or a predicate's `0` and `1`. */
export function splitLanes(register: string, hex: string, size: LaneSize): string[] {
  const step = SIZE_BYTES[size];
  const byte = (at: number): string => hex.slice(2 * at, 2 * at + 2);
  if (isPredicate(register)) {
    const bit = (at: number): number => (Number.parseInt(byte(at >> 3), 16) >> (at & 7)) & 1;
    return Array.from({ length: (4 * hex.length) / step }, (_, lane) => String(bit(lane * step)));
  }
  return Array.from({ length: hex.length / 2 / step }, (_, lane) => {
    let digits = "0x";
    for (let at = step - 1; at >= 0; at--) digits += byte(lane * step + at);
    return digits;
  });
}

/** A predicate is shown bit by bit where its lanes of this size would hide a bit that is set. */
export function fittingSize(register: string, size: LaneSize, ...contents: string[]): LaneSize {
  if (!isPredicate(register)) return size;
  const hides = (hex: string): boolean =>
    splitLanes(register, hex, "b").some((bit, at) => bit === "1" && at % SIZE_BYTES[size] !== 0);
  return contents.some(hides) ? "b" : size;
}
