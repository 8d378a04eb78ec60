// SME and SME2.
import { type Disagreement, type Exceptions, elementBytes, onlyBytes, onlyOthers } from "./departure.js";

/** QEMU has left inactive elements of the slice as they were, after an active one, and bfsim has zeroed them. */
function keepsInactiveElements(found: Disagreement): boolean {
  const { text, before, ours, theirs } = found;
  const [, tile, letter, selector, step, governing] = /\{za(\d+)v\.(\w)\[(w\d+), (\d+)\]\}, (p\d)/.exec(text) ?? [];
  const size = elementBytes(letter);
  const slice = (Number(before.get(selector)) + Number(step)) % (before.svl / 8 / size);
  const isActive = before.bits(`${governing}.b`).filter((_, byte) => byte % size === 0);
  return onlyBytes(found, ({ register, offset }) => {
    const vector = Number(/^za\[(\d+)/.exec(register)?.[1]);
    const element = Math.floor(vector / size);
    return (
      vector % size === Number(tile) &&
      Math.floor(offset / size) === slice &&
      !isActive[element] &&
      isActive.slice(0, element).includes(1) &&
      ours.bytes(register)[offset] === 0 &&
      theirs.bytes(register)[offset] === before.bytes(register)[offset]
    );
  });
}

export const sme: Exceptions = {
  departures: [
    {
      text: /^bf[12]cvtl? \{/,
      explains: (found) => onlyOthers(found, /^fpsr: .*\(unexpected IOC\)/),
      reason: "QEMU drops IOC in the SME2 conversions from FP8, which the manual's A1.5.5 raises",
    },
    {
      text: /^ld1[bhwdq] \{za\d+v/,
      explains: keepsInactiveElements,
      reason: "QEMU leaves inactive elements of a vertical ZA slice as they were, where a load must zero them",
    },
  ],
  unrecorded: [],
};
