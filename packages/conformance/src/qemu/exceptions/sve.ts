// SVE and SVE2.
import type { State } from "@bfsim/state";
import { type Disagreement, type Exceptions, elementBytes, isRefusal, onlyBytes } from "./departure.js";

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

/** QEMU's 32-bit and 64-bit saturating subtractions return a C `bool`, so each difference that is not zero becomes 1. */
function givesTruthOfDifference({ text, before, ours, theirs, bytes, others }: Disagreement): boolean {
  const [d, n, m] = text.match(/z\d+/g) ?? [""];
  const isWide = text.endsWith(".d");
  const lanes = (state: State, register: string): bigint[] => {
    const { buffer } = Uint8Array.from(state.bytes(register));
    return isWide ? [...new BigInt64Array(buffer)] : Array.from(new Int32Array(buffer), BigInt);
  };
  const [subtrahends, ourLanes, theirLanes] = [lanes(before, m), lanes(ours, d), lanes(theirs, d)];
  const limit = isWide ? 1n << 63n : 1n << 31n;
  return (
    others.length === 0 &&
    bytes.every(({ register }) => register === d) &&
    lanes(before, n).every((minuend, at) => {
      const exact = minuend - subtrahends[at];
      const saturated = exact < -limit ? -limit : exact >= limit ? limit - 1n : exact;
      return ourLanes[at] === saturated && theirLanes[at] === BigInt(exact !== 0n);
    })
  );
}

/** Each source of a differing lane is 2⁶³ or more: bfsim gives the greatest word, and QEMU zero. */
function takesForNegative(found: Disagreement): boolean {
  const { text, before, ours, theirs } = found;
  const [, part, d, n] = /^uqxtn([bt]) (z\d+)\.s, (z\d+)/.exec(text) ?? [];
  return onlyBytes(
    found,
    ({ register, offset }) =>
      register === d &&
      (offset & 4) === (part === "t" ? 4 : 0) &&
      before.bytes(n)[offset | 7] >= 0x80 &&
      ours.bits(`${d}.s`)[offset >> 2] === 0xffff_ffff &&
      theirs.bytes(d)[offset] === 0,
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
      text: /^sqsub z\d+\.[sd], z\d+\.[sd], z/,
      explains: givesTruthOfDifference,
      reason: "QEMU's unpredicated SQSUB of words and doublewords gives 1 for every difference that is not zero",
    },
    {
      text: /^uqxtn[bt] z\d+\.s/,
      explains: takesForNegative,
      mendedIn: 11,
      reason: "Older versions of QEMU can give zero for UQXTNB or UQXTNT of a doubleword of 2⁶³ or more",
    },
    {
      text: /^b(ext|dep|grp) /,
      explains: (found) => found.before.sm && isRefusal(found),
      reason: "QEMU lacks FEAT_SSVE_BitPerm, which allows BEXT, BDEP and BGRP in streaming mode",
    },
    {
      text: /^compact /,
      explains: (found) => found.before.sm && isRefusal(found),
      reason: "QEMU lacks FEAT_SME2p2, which allows COMPACT in streaming mode",
    },
  ],
  unrecorded: [],
};
