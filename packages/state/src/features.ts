import { ARCHITECTURE, BROUGHT_ALONG, type Feature, PROFILES, RESERVED_NAMES } from "./architecture.js";
import { InputError } from "./errors.js";
import { didYouMean } from "./spelling.js";

/** What a CPU implements. */
export interface FeatureSet {
  /** The name that it was made from, such as `apple-m4+sme-b16b16`. */
  readonly cpu: string;
  readonly names: readonly string[];
  /** `"a|b"` asks for either feature, and `"a+b|c"` for the first two or else the third. */
  has(need: string): boolean;
  /** The manual's name for a feature, or for either of two. */
  title(need: string): string;
}

export const cpuNames: readonly string[] = Object.freeze(["max", ...PROFILES.keys()]);

/** The features of a CPU named as compilers do: `apple-m4+sme-b16b16`, `max+nosve`. `extra` are those of plugins. */
export function parseCpu(cpu: string, extra: readonly Feature[] = []): FeatureSet {
  if (typeof cpu !== "string") throw new InputError('cpu: expected a name, such as "max" or "apple-m4+sme-b16b16"');
  const claims = extra.filter(({ name }) => !RESERVED_NAMES.includes(name));
  // A name that a plugin has means its feature alone, which no named CPU has and no architectural feature needs.
  const isUnclaimed = (name: string): boolean => !claims.some((claim) => claim.name === name);
  const architecture = ARCHITECTURE.map((feature) => ({ ...feature, needs: feature.needs?.filter(isUnclaimed) }));
  const known = new Map([...architecture, ...claims].map((feature) => [feature.name, feature]));
  const present = new Set<string>();
  const hasAll = (names: string): boolean => names.split("+").every((name) => present.has(name));
  const has = (need: string): boolean => present.has(need) || need.split("|").some(hasAll);
  const add = (name: string): void => {
    present.add(name);
    for (const need of known.get(name)?.needs ?? []) if (!has(need)) need.split("|")[0].split("+").forEach(add);
    const companion = BROUGHT_ALONG.get(name);
    if (companion && isUnclaimed(companion)) add(companion);
  };
  const remove = (name: string): void => {
    present.delete(name);
    for (const other of present) if (!(known.get(other)?.needs ?? []).every(has)) remove(other);
  };

  const [base, ...changes] = cpu.trim().toLowerCase().split("+");
  const profile =
    base === "max" ? [...known.keys()].filter((name) => name !== "sme-fa64") : PROFILES.get(base)?.filter(isUnclaimed);
  if (!profile) throw unknown("CPU", base, cpuNames);
  profile.forEach(add);
  for (const change of changes) {
    const negated = change.startsWith("no");
    if (known.has(change)) add(change);
    else if (negated && known.has(change.slice(2))) remove(change.slice(2));
    else throw unknown("feature", negated ? change.slice(2) : change, [...known.keys()]);
  }

  const title = (need: string): string =>
    need
      .split("|")
      .map((names) =>
        names
          .split("+")
          .map((name) => known.get(name)?.title ?? name)
          .join(" with "),
      )
      .join(" or ");
  return Object.freeze({ cpu, names: Object.freeze([...present].sort()), has, title });
}

function unknown(what: string, name: string, known: readonly string[]): InputError {
  return new InputError(`unknown ${what} "${name}"${didYouMean(name, known) || `; choose from ${known.join(", ")}`}`);
}
