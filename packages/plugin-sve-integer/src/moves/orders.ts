import { choose, type Expression } from "@bfsim/behaviour";

/**
 * For each element of a result, the element that it takes. Where there are several results or sources,
 * they count as laid end to end. Each has `elements` elements.
 */
export type Order = (element: number, elements: number) => number;

/** Takes from each of `ways` sources in turn, starting at the `part`-th piece of each. */
export function zip(ways: number, part = 0): Order {
  return (element, elements) => (element % ways) * elements + (part * elements) / ways + Math.floor(element / ways);
}

/** Takes every `ways`-th element, starting at `part`, and then at the next for each further result. */
export function unzip(ways: number, part = 0): Order {
  return (element, elements) => (element % elements) * ways + part + Math.floor(element / elements);
}

function transpose(part: number): Order {
  return (element, elements) => (element & 1) * elements + (element & ~1) + part;
}

export const reverse: Order = (element, elements) => elements - 1 - element;

/** The permutes that vectors and predicates both have, in the order of their opcodes. */
export const TWO_SOURCE_ORDERS: readonly (readonly [string, Order])[] = [
  ["zip1", zip(2, 0)],
  ["zip2", zip(2, 1)],
  ["uzp1", unzip(2, 0)],
  ["uzp2", unzip(2, 1)],
  ["trn1", transpose(0)],
  ["trn2", transpose(1)],
];

/** Lane i takes the lane `order(i)` of the sources laid end to end, which have `count` lanes each. */
export function permuted(sources: readonly Expression[], count: number, order: Order): Expression {
  return choose(
    sources,
    (lane) => Math.floor(order(lane, count) / count),
    (lane) => order(lane, count) % count,
  );
}
