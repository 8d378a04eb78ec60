import { choose, convert, type Expression, predicateData, type Statement, set } from "@bfsim/behaviour";

/** In a predicate-as-counter, this bit makes the elements that are counted the inactive ones. */
export const INVERTED = 0x8000;

/** Writes the 16 bits of a predicate-as-counter, and clears the rest of its register. */
export function setCounter(number: number, bits: Expression): Statement {
  return set(
    predicateData(number, "u16"),
    choose([convert("u16", bits), 0], (lane) => Math.min(lane, 1)),
  );
}
