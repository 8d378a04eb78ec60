import { LEFT_OUT_TABLE } from "./left-out-table.js";
import type { Pattern } from "./pattern.js";
import { shapeOf } from "./shape.js";

/** An instruction of A64 that bfsim does not model. */
export interface LeftOut {
  readonly mnemonic: string;
  /** What it belongs to, such as `FEAT_AES`. */
  readonly feature: string;
  /** The cause for an error message. */
  readonly reason: string;
}

interface Row {
  readonly leftOut: LeftOut;
  readonly patterns: readonly Pattern[];
  /** Only where bfsim has other forms of the mnemonic. */
  readonly shapes: readonly string[];
}

const PRIVILEGED = "privileged or debugging code";
const PRIVILEGED_REGISTER = /^(?:mrs|msr)\s.*_el[123]\b/;

/** Of these, bfsim has what a Linux process may use. */
const SYSTEM_ROWS = [
  `mrs|${PRIVILEGED}|d5300000/fff00000|privileged`,
  `msr|${PRIVILEGED}|d5100000/fff00000|privileged`,
  `sys|${PRIVILEGED}|d5080000/fff80000|privileged`,
  ...["at", "cfp", "cosp", "cpp", "dvp", "tlbi", "tlbip"].map((mnemonic) => `${mnemonic}|${PRIVILEGED}||`),
];

let rows: readonly Row[] | undefined;

function readRow(line: string): Row {
  const [mnemonic, named, words, spellings] = line.split("|");
  const feature = named || PRIVILEGED;
  const shapes = spellings.match(/\S+/g)?.map(shapeOf) ?? [];
  const subject = `${shapes.length > 0 ? "this form of " : ""}${mnemonic.toUpperCase()}`;
  const patterns = Array.from(words.matchAll(/(\w+)\/(\w+)/g), ([, value, mask]) => ({
    mask: Number.parseInt(mask, 16) | 0,
    value: Number.parseInt(value, 16) | 0,
  }));
  const reason = `bfsim leaves out ${subject}, which belongs to ${feature}`;
  return { leftOut: Object.freeze({ mnemonic, feature, reason }), patterns, shapes };
}

/** Where a plugin has the mnemonic, only its operands can show that a statement is left out. */
export function findLeftOut(
  instruction: number | string,
  hasMnemonic: (mnemonic: string) => boolean,
): LeftOut | undefined {
  rows ??= [...LEFT_OUT_TABLE.trim().split("\n"), ...SYSTEM_ROWS].map(readRow);
  if (typeof instruction === "number") {
    let best: { readonly mask: number; readonly leftOut: LeftOut } | undefined;
    for (const { patterns, leftOut } of rows) {
      for (const { mask, value } of patterns) {
        // Where one pattern lies within another, the narrower one is the instruction.
        if ((instruction & mask) === value && (!best || (best.mask & ~mask) === 0)) best = { mask, leftOut };
      }
    }
    return best?.leftOut;
  }
  const text = instruction.trim().toLowerCase();
  const [mnemonic] = text.split(/[^\w.]/, 1);
  const shape = PRIVILEGED_REGISTER.test(text) ? "privileged" : shapeOf(text.slice(mnemonic.length));
  const named = rows.filter(({ leftOut }) => leftOut.mnemonic === mnemonic);
  const found = named.find(({ shapes }) => shapes.includes(shape));
  if (found) return found.leftOut;
  if (named.length === 0 || hasMnemonic(mnemonic) || named.some(({ shapes }) => shapes.length > 0)) return undefined;
  // The whole mnemonic is left out, so its operands are not read.
  const feature = [...new Set(named.map(({ leftOut }) => leftOut.feature))].join(" or ");
  return readRow(`${mnemonic}|${feature}||`).leftOut;
}
