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

/** Where a misaligned element reaches into a missing page, QEMU loads nothing, and bfsim the elements before that one. */
function stopsAtOnce(disagreement: Disagreement): boolean {
  const { text, before, ours, theirs } = disagreement;
  const [, letter, destination, base] = /^ldnf1s?(\w) \{ (z\d+).*\[(\w+)/.exec(text) ?? [];
  const isMisaligned = before.get(base) % BigInt(1 << "bhwd".indexOf(letter)) > 0n;
  const isSubset = theirs.bytes("ffr").every((byte, at) => (byte & ~ours.bytes("ffr")[at]) === 0);
  return (
    isMisaligned &&
    isSubset &&
    theirs.bytes(destination).every((byte) => byte === 0) &&
    onlyBytes(disagreement, ({ register }) => register === destination || register === "ffr")
  );
}

export const sveMemory: Exceptions = {
  departures: [
    {
      text: /^ld[fn]f1.*\[(?!.*z)/,
      explains: misreadsPredicate,
      reason: "QEMU misreads the predicate of a first-faulting or non-faulting load that starts with inactive elements",
    },
    {
      text: /^ldnf1s?[hwd] /,
      explains: stopsAtOnce,
      reason: "QEMU ends a non-faulting load at its first element if a later one straddles a missing page, as it may",
    },
  ],
  unrecorded: [],
};
