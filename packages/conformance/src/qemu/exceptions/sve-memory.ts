// SVE's loads and stores.
import { type Disagreement, type Exceptions, elementBytes, onlyBytes } from "./departure.js";

/**
 * Where the first active element is not among the first 8 of its 64 bytes, QEMU takes the wrong bits of the predicate for
 * the rest of those 64. So it leaves active elements zero, and loads inactive ones.
 */
function misreadsPredicate(disagreement: Disagreement): boolean {
  const { text, before, ours, theirs } = disagreement;
  const [, destination, letter, predicate] = /\{ (z\d+)\.(\w) \}, (p\d+)/.exec(text) ?? [];
  const bits = before.bytes(predicate);
  const isActive = (offset: number): boolean => {
    const bit = offset - (offset % elementBytes(letter));
    return ((bits[bit >> 3] >> (bit & 7)) & 1) === 1;
  };
  const first = before.bytes(destination).findIndex((_, offset) => isActive(offset));
  const isSpoilt = (offset: number): boolean => first % 64 >= 8 && offset >= first && offset >> 6 === first >> 6;
  return onlyBytes(
    disagreement,
    ({ register, offset }) =>
      register === destination && isSpoilt(offset) && (isActive(offset) ? theirs : ours).bytes(register)[offset] === 0,
  );
}

export const sveMemory: Exceptions = {
  departures: [
    {
      text: /^ld[fn]f1.*\[(?!.*z)/,
      explains: misreadsPredicate,
      reason: "QEMU misreads the predicate of a first-faulting or non-faulting load that starts with inactive elements",
    },
  ],
  unrecorded: [],
};
