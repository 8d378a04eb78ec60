import { hexWord } from "@bfsim/state/internal";
import { deposit } from "./encoding.js";
import type { Form } from "./form.js";
import { intersects, type Pattern } from "./pattern.js";
import { isBuiltIn, PluginError } from "./plugin.js";
import { reservedPatterns } from "./reserved-words.js";
import { isDefined } from "./syntax.js";

/** An outside plugin's form that keeps some words of a built-in form. */
export interface Override {
  readonly outside: Form;
  readonly builtIn: Form;
}

const ANY_WORD: Pattern = { mask: 0, value: 0 };

/** Throws if two forms share a word, unless one is an outside plugin's and bfsim has not reserved the word. */
export function checkOverlaps(forms: readonly Form[]): Override[] {
  const overrides: Override[] = [];
  forEachSuspectPair(forms, (first, second) => {
    const word = sharedWord(first, second, ANY_WORD);
    if (word === undefined) return;
    if (isBuiltIn(first.plugin) === isBuiltIn(second.plugin)) throw overlapError(first, second, word);
    for (const pattern of reservedPatterns()) {
      const reserved = sharedWord(first, second, pattern);
      if (reserved !== undefined) throw overlapError(first, second, reserved);
    }
    const [builtIn, outside] = isBuiltIn(first.plugin) ? [first, second] : [second, first];
    if (!overrides.some((known) => known.builtIn === builtIn && known.outside === outside)) {
      overrides.push({ outside, builtIn });
    }
  });
  return overrides;
}

function overlapError(first: Form, second: Form, word: number): PluginError {
  const [one, other] = [first, second].map(({ instruction, plugin }) => `"${instruction.syntax}" of ${plugin.name}`);
  return new PluginError(`${other} overlaps ${one}: both have the word ${hexWord(word)}`);
}

/** Visits, at least once, each pair that no fixed bit tells apart. It divides the forms by the bits that do. */
function forEachSuspectPair(forms: readonly Form[], visit: (first: Form, second: Form) => void): void {
  let fixedInAll = -1;
  let someOne = 0;
  let someZero = 0;
  for (const { mask, value } of forms) {
    fixedInAll &= mask;
    someOne |= value;
    someZero |= mask & ~value;
  }
  const telling = someOne & someZero;
  if (telling === 0) {
    for (let index = 1; index < forms.length; index++) {
      for (let other = 0; other < index; other++) visit(forms[other], forms[index]);
    }
    return;
  }

  // With no telling bit fixed in all of them, take the top one: a form that leaves it free goes both ways.
  const mask = telling & fixedInAll || 1 << (31 - Math.clz32(telling));
  const divisions = new Map<number, Form[]>();
  for (const form of forms) {
    for (const key of form.mask & mask ? [form.value & mask] : [0, mask]) {
      const division = divisions.get(key);
      if (division) division.push(form);
      else divisions.set(key, [form]);
    }
  }
  for (const division of divisions.values()) if (division.length > 1) forEachSuspectPair(division, visit);
}

/** The fixed bits of these two agree, so only the reserved values of their operands can keep them apart. */
function sharedWord(first: Form, second: Form, within: Pattern): number | undefined {
  if (!intersects(first, within) || !intersects(second, within)) return undefined;
  const free = ~(first.mask | second.mask | within.mask);
  const slots = [first, second].flatMap((form) =>
    form.own.slots.map((slot) => ({ slot, mask: deposit(slot.field, -1) })),
  );
  let word = first.value | second.value | within.value;
  // Operands that share no bits are independent, so each cluster of them is searched by itself.
  for (let left = slots; left.length > 0; ) {
    let cluster = left[0].mask;
    for (let grown = 0; grown !== cluster; ) {
      grown = cluster;
      for (const { mask } of left) if (mask & cluster & free) cluster |= mask;
    }
    const members = left.filter(({ mask }, index) => index === 0 || mask & cluster & free);
    const found = searchBits(cluster & free, (bits) => members.every(({ slot }) => isDefined(slot, word | bits)));
    if (found === undefined) return undefined;
    word |= found;
    left = left.filter((entry) => !members.includes(entry));
  }
  return word;
}

/** The least pattern within `mask` that is accepted. */
function searchBits(mask: number, accepts: (bits: number) => boolean): number | undefined {
  let bits = 0;
  do {
    if (accepts(bits)) return bits;
    bits = (bits - mask) & mask;
  } while (bits !== 0);
  return undefined;
}
