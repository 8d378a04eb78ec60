import { signed, type Type, unsigned } from "@bfsim/behaviour";
import { MEMORY_LETTERS, SIZES, twoBits } from "./sizes.js";

/** How an element in memory differs from one in a register. */
export interface Widths {
  readonly memory: number;
  readonly element: number;
  readonly signed: boolean;
}

export const unsignedWidths: readonly Widths[] = SIZES.flatMap((memory) =>
  SIZES.slice(memory).map((element) => ({ memory, element, signed: false })),
);

export const loadWidths: readonly Widths[] = [
  ...unsignedWidths,
  ...unsignedWidths.filter(({ memory, element }) => memory < element).map((widths) => ({ ...widths, signed: true })),
];

/**
 * The high and the low two bits of the manual's `dtype`. Sign-extending loads have the codes that would otherwise
 * narrow.
 */
export function dtype({ memory, element, signed }: Widths): [string, string] {
  return signed ? [twoBits(~memory), twoBits(~element)] : [twoBits(memory), twoBits(element)];
}

export function typeOf(widths: Widths, where: "memory" | "element"): Type {
  return (widths.signed ? signed : unsigned)(1 << widths[where]);
}

/** The syntax up to the address, for a stem such as `ld1` or `stnt1`. */
export function headOf(
  stem: string,
  { memory, signed }: { memory: number; signed?: boolean },
  predicate = "Pg",
): string {
  return `${stem}${signed ? "s" : ""}${MEMORY_LETTERS[memory]} <Zt>, <${predicate}>${stem.startsWith("ld") ? "/z" : ""}`;
}
