// SVE and SVE2.
import { type Disagreement, type Exceptions, elementBytes, isRefusal } from "./departure.js";

/** The addresses are less than an element apart: bfsim makes every element active, and QEMU none. */
function findsConflictWithinElement({ text, before, ours, theirs, bytes, others }: Disagreement): boolean {
  const [, order, predicate, letter, n, m] = /^while(rw|wr) (p\d+)\.([hsd]), (\w+), (\w+)/.exec(text) ?? [];
  const [first, second] = [n, m].map((name) => (name === "xzr" ? 0n : before.get(name)));
  const distance = order === "rw" && first > second ? first - second : second - first;
  const allTrue = { h: 0x55, s: 0x11, d: 0x01 }[letter];
  return (
    distance > 0n &&
    distance < elementBytes(letter) &&
    bytes.every(({ register }) => register === predicate) &&
    ours.bytes(predicate).every((byte) => byte === allTrue) &&
    theirs.bytes(predicate).every((byte) => byte === 0) &&
    others.length === 1 &&
    others[0].startsWith("nzcv: QEMU 0x60000000, bfsim 0x80000000")
  );
}

export const sve: Exceptions = {
  departures: [
    {
      text: /^while(rw|wr) p\d+\.[hsd]/,
      explains: findsConflictWithinElement,
      reason: "QEMU makes no element active for addresses less than an element apart, where all must be",
    },
    {
      text: /^compact /,
      explains: (found) => found.before.sm && isRefusal(found),
      reason: "QEMU lacks FEAT_SME2p2, which allows COMPACT in streaming mode",
    },
  ],
  unrecorded: [],
};
