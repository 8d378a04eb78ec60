const numbered = (count: number, name: (n: number) => string): string[] =>
  Array.from({ length: count }, (_, n) => name(n));

/** The program keeps each register in a slot that would hold the longest vector. */
export const SLOT_BYTES = 256;

/** The registers in the order of their slots. The first 34 are in the order of Linux's signal context. */
export const SLOT_NAMES: readonly string[] = [
  ...numbered(31, (n) => `x${n}`),
  ...["sp", "pc", "nzcv", "fpcr", "fpsr", "fpmr", "tpidr_el0", "tpidr2_el0", "svcr", "zt0"],
  ...numbered(16, (n) => `p${n}`),
  ...numbered(32, (n) => `z${n}`),
  "ffr",
  ...numbered(256, (n) => `za[${n}]`),
];

const OFFSETS = new Map(SLOT_NAMES.map((name, slot) => [name, slot * SLOT_BYTES]));

export function slotOffset(name: string): number {
  return OFFSETS.get(name) as number;
}
