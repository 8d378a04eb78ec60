import type { Description, Registry } from "@bfsim/registry";
import { InputError } from "@bfsim/state";
import { Random } from "./random.js";

/** Enough to hit a single valid pattern of a 16-bit field, as that of a system register is. */
const MOST_DRAWS = 4_000_000;
const DRAWS_FOR_MNEMONIC = 2000;

/** Puts the low bits of `bits` at the set bits of `mask`. */
function scatter(bits: number, mask: number): number {
  let word = 0;
  for (let rest = mask, at = 0; rest !== 0; rest &= rest - 1, at++) if ((bits >>> at) & 1) word |= rest & -rest;
  return word;
}

/** A word with a form's fixed bits. Fields are often extreme or related, since aliases and overlaps lie there. */
function drawWord({ blank, fields }: Description, random: Random): number {
  const plain = random.oneIn(2);
  const earlier: number[] = [];
  let word = blank;
  for (const { mask } of fields) {
    let bits = random.bits(32);
    const other = random.pick(earlier) ?? bits;
    if (!plain)
      bits = random.pick([bits, bits, bits, 0, -1, -1, other, other, other + random.within(1), 1 << (bits % 6)]);
    earlier.push(bits);
    word |= scatter(bits, mask);
  }
  return word >>> 0;
}

export function isRunnable(registry: Registry, { instruction }: Description, word: number): boolean {
  const decoded = registry.decode(word);
  return decoded?.instruction === instruction && !instruction.unpredictable?.(decoded.operands);
}

/** A word that is this instruction and is not unpredictable. If it can, it prints with one of `mnemonics`. */
export function drawRunnableWord(
  registry: Registry,
  form: Description,
  random: Random,
  mnemonics: readonly string[] = [],
): number {
  for (let draw = 0; draw < MOST_DRAWS; draw++) {
    const word = drawWord(form, random);
    if (!isRunnable(registry, form, word)) continue;
    if (mnemonics.length === 0 || draw >= DRAWS_FOR_MNEMONIC) return word;
    if (mnemonics.some((mnemonic) => registry.print(word).startsWith(mnemonic))) return word;
  }
  throw new InputError(`found no word of "${form.instruction.syntax}" that ${form.plugin.name} accepts`);
}

/**
 * Distinct words with a form's fixed bits, reserved ones too: each field at all zeros and all ones, and then
 * up to `count` that are drawn at random, of which at least half are valid.
 */
export function sampleWords(registry: Registry, form: Description, count: number, seed = 1): number[] {
  const random = new Random(seed, form.instruction.encoding);
  const words = [form.blank, form.fields.reduce((word, { mask }) => word | mask, form.blank)];
  for (const field of form.fields) {
    const word = drawRunnableWord(registry, form, random);
    words.push(word & ~field.mask, word | field.mask);
  }
  for (let index = 0; index < count; index++) {
    words.push(index % 2 === 0 ? drawRunnableWord(registry, form, random) : drawWord(form, random));
  }
  return [...new Set(words.map((word) => word >>> 0))];
}
