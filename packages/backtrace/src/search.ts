/** Addresses in a process have 48 bits, so this package keeps them in numbers, which are quicker than bigints. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export const byStart = (a: { readonly start: number }, b: { readonly start: number }): number => a.start - b.start;

/** The index of the last item that starts at or before an address, or -1. The items are in order. */
export function lastIndexUpTo(items: readonly { readonly start: number }[], address: number): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function rangeAt<Item extends Range>(items: readonly Item[], address: number): Item | undefined {
  const item = items[lastIndexUpTo(items, address)];
  return item && address < item.end ? item : undefined;
}
