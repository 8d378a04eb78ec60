export const SIZE_BYTES = { b: 1, h: 2, s: 4, d: 8 } as const;
export type LaneSize = keyof typeof SIZE_BYTES;

/** By `z0`, `p0` or `za`. */
export type LaneSizes = Readonly<Record<string, LaneSize | undefined>>;

const FIRST_OPERAND = /^\S+\s+(\{[^}]*\}|[^,]*)/;
/** Stores and comparisons only read their first operand. */
const READS_FIRST = /^(st|f?c?cmpe?\s+[bhsd]\d|ptest)/;

/** For each register, the lane size of the last of these instructions that writes it, going by their text. */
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
