import type { Decoded, Plugin } from "./declarations.js";
import type { Form } from "./form.js";
import { checkOverlaps, type Override } from "./overlaps.js";
import { intersects } from "./pattern.js";
import { isBuiltIn, isOutside } from "./plugin.js";
import { type Shelf, shelvesOf } from "./shelf.js";

/** Words are sorted first by this many of their top bits, which in A64 choose among a few families. */
const PREFIX_BITS = 11;
const PREFIX_MASK = -1 << (32 - PREFIX_BITS);
/** Of those, bits 28 to 25 choose among the parts of the instruction set. */
const PART_MASK = 0xf << 25;

/** A shelf that may have words with some prefix, and once it is defined, its forms that may. */
interface Candidate {
  readonly shelf: Shelf;
  forms: readonly Form[] | undefined;
}

export interface Found {
  readonly form: Form;
  readonly decoded: Decoded;
}

/** Finds forms in the order of their plugins' declarations, and defines only the groups that a search reaches. */
export class FormIndex {
  readonly overrides: readonly Override[];
  readonly #shelves: readonly Shelf[];
  readonly #outside: readonly Shelf[];
  readonly #byPart = new Map<number, readonly Shelf[]>();
  readonly #byPrefix = new Map<number, readonly Candidate[]>();
  readonly #byMnemonic = new Map<string, readonly Shelf[]>();
  #all: readonly Form[] | undefined;

  constructor(plugins: readonly Plugin[]) {
    this.#shelves = plugins.flatMap(shelvesOf);
    this.#outside = this.#shelves.filter((shelf) => isOutside(shelf.plugin));
    this.overrides = checkOverlaps(untested(this.#shelves).flatMap((shelf) => shelf.forms));
  }

  /** With every group defined, it also refuses the overlaps that the constructor took on trust. */
  all(): readonly Form[] {
    if (this.#all) return this.#all;
    const forms = this.#shelves.flatMap((shelf) => shelf.forms);
    if (this.#shelves.some((shelf) => shelf.isOnDemand)) checkOverlaps(forms);
    this.#all = forms;
    return forms;
  }

  /** Those of aliases too. */
  mnemonics(): Set<string> {
    return new Set(this.#shelves.flatMap((shelf) => [...shelf.mnemonics]));
  }

  withWord(word: number): Found | undefined {
    const candidates = this.#withPrefix(word & PREFIX_MASK);
    // A word that was just assembled is in a group that is defined already. So is any word that an outside plugin keeps.
    return search(candidates, word, true) ?? search(candidates, word, false);
  }

  /** Whether an outside plugin may have a word. */
  mayBeOutside(word: number): boolean {
    return this.#outside.some((shelf) => shelf.mayHave({ mask: -1, value: word | 0 }));
  }

  withMnemonic(mnemonic: string): readonly Shelf[] {
    let shelves = this.#byMnemonic.get(mnemonic);
    if (!shelves) {
      shelves = this.#shelves.filter((shelf) => shelf.hasMnemonic(mnemonic));
      if (shelves.length > 0) this.#byMnemonic.set(mnemonic, shelves);
    }
    return shelves;
  }

  #withPrefix(prefix: number): readonly Candidate[] {
    let candidates = this.#byPrefix.get(prefix);
    if (!candidates) {
      const words = { mask: PREFIX_MASK, value: prefix };
      candidates = this.#inPart(prefix & PART_MASK)
        .filter((shelf) => shelf.mayHave(words))
        .map((shelf) => ({ shelf, forms: undefined }));
      this.#byPrefix.set(prefix, candidates);
    }
    return candidates;
  }

  /** Outside plugins come first, since they keep any word that they share with a built-in one. */
  #inPart(part: number): readonly Shelf[] {
    let shelves = this.#byPart.get(part);
    if (!shelves) {
      const words = { mask: PART_MASK, value: part };
      shelves = this.#shelves
        .filter((shelf) => shelf.mayHave(words))
        .sort((one, other) => Number(isBuiltIn(one.plugin)) - Number(isBuiltIn(other.plugin)));
      this.#byPart.set(part, shelves);
    }
    return shelves;
  }
}

function search(candidates: readonly Candidate[], word: number, isDefined: boolean): Found | undefined {
  for (let at = 0; at < candidates.length; at++) {
    const candidate = candidates[at];
    const { shelf } = candidate;
    if (shelf.isDefined !== isDefined || !(isDefined || shelf.mayHave({ mask: -1, value: word | 0 }))) continue;
    candidate.forms ??= shelf.forms.filter((form) =>
      intersects(form, { mask: PREFIX_MASK, value: word & PREFIX_MASK }),
    );
    const { forms } = candidate;
    for (let each = 0; each < forms.length; each++) {
      const decoded = forms[each].decode(word);
      if (decoded) return { form: forms[each], decoded };
    }
  }
  return undefined;
}

/**
 * The shelves that may overlap in a way that no test has seen. The groups of one plugin are tested together, and so are
 * all the built-in groups.
 */
function untested(shelves: readonly Shelf[]): Shelf[] {
  const found = new Set(shelves.filter((shelf) => !shelf.isOnDemand));
  for (const shelf of shelves) {
    if (shelf.isOnDemand && isBuiltIn(shelf.plugin)) continue;
    for (const other of shelves) {
      if (!other.isOnDemand || (shelf.isOnDemand && other.plugin === shelf.plugin)) continue;
      if (shelf.patterns.some((pattern) => other.mayHave(pattern))) found.add(shelf).add(other);
    }
  }
  return shelves.filter((shelf) => found.has(shelf));
}
