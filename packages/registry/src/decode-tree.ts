import { deposit, formatWord } from "./encoding.js";
import type { Form } from "./form.js";
import { PluginError } from "./plugin.js";
import { isDefined } from "./syntax.js";

/** A branch looks at some bits. A leaf has the forms that no fixed bit tells apart, which is nearly always one. */
export type DecodeTree = readonly Form[] | { readonly mask: number; readonly branches: Map<number, DecodeTree> };

export function candidatesFor(root: DecodeTree, word: number): readonly Form[] {
  let tree = root;
  while ("mask" in tree) tree = tree.branches.get(word & tree.mask) ?? [];
  return tree;
}

/** Throws if two forms share a word. Any two that could are certain to meet in a leaf. */
export function buildDecodeTree(forms: readonly Form[]): DecodeTree {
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
      for (let other = 0; other < index; other++) checkDisjoint(forms[other], forms[index]);
    }
    return forms;
  }

  // With no telling bit fixed in all of them, take the top one: a form that leaves it free goes both ways.
  const mask = telling & fixedInAll || 1 << (31 - Math.clz32(telling));
  const groups = new Map<number, Form[]>();
  for (const form of forms) {
    for (const key of form.mask & mask ? [form.value & mask] : [0, mask]) {
      const group = groups.get(key);
      if (group) group.push(form);
      else groups.set(key, [form]);
    }
  }
  const branches = new Map<number, DecodeTree>();
  for (const [key, group] of groups) branches.set(key, group.length === 1 ? group : buildDecodeTree(group));
  return { mask, branches };
}

/** The fixed bits of these two agree, so only the reserved values of their operands can keep them apart. */
function checkDisjoint(first: Form, second: Form): void {
  const free = ~(first.mask | second.mask);
  const slots = [first, second].flatMap((form) =>
    form.compiled.own.slots.map((slot) => ({ slot, mask: deposit(slot.field, -1) })),
  );
  let word = first.value | second.value;
  // Operands that share no bits are independent, so each cluster of them is searched by itself.
  for (let left = slots; left.length > 0; ) {
    let cluster = left[0].mask;
    for (let grown = 0; grown !== cluster; ) {
      grown = cluster;
      for (const { mask } of left) if (mask & cluster & free) cluster |= mask;
    }
    const members = left.filter(({ mask }, index) => index === 0 || mask & cluster & free);
    const found = searchBits(cluster & free, (bits) => members.every(({ slot }) => isDefined(slot, word | bits)));
    if (found === undefined) return;
    word |= found;
    left = left.filter((entry) => !members.includes(entry));
  }
  const [one, other] = [first, second].map(({ instruction, plugin }) => `"${instruction.syntax}" of ${plugin.name}`);
  throw new PluginError(`${other} overlaps ${one}: both have the word ${formatWord(word)}`);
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
