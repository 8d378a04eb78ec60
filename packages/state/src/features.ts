import { InputError } from "./errors.js";
import { didYouMean } from "./spelling.js";

export interface Feature {
  /** As compilers spell it after a `+`. */
  readonly name: string;
  /** As the manual spells it. */
  readonly title: string;
  /** Every entry must hold. `"a|b"` holds with either feature. */
  readonly needs?: readonly string[];
}

/** What a CPU implements. */
export interface FeatureSet {
  /** The name that it was made from, such as `apple-m4+sme-b16b16`. */
  readonly cpu: string;
  readonly names: readonly string[];
  /** `"a|b"` asks for either feature. */
  has(need: string): boolean;
  /** The manual's name for a feature, or for either of two. */
  title(need: string): string;
}

// The needs are the unconditional implications of the manual's A2.3.
const ARCHITECTURE: readonly Feature[] = [
  { name: "afp", title: "FEAT_AFP" },
  { name: "bf16", title: "FEAT_BF16" },
  { name: "ebf16", title: "FEAT_EBF16", needs: ["bf16"] },
  { name: "fp8", title: "FEAT_FP8", needs: ["bf16"] },
  { name: "sve", title: "FEAT_SVE" },
  { name: "sve2", title: "FEAT_SVE2", needs: ["sve"] },
  { name: "sve2p1", title: "FEAT_SVE2p1", needs: ["sve2"] },
  { name: "sve2p2", title: "FEAT_SVE2p2", needs: ["sve2p1"] },
  { name: "sve-b16b16", title: "FEAT_SVE_B16B16", needs: ["sve2|sme2"] },
  { name: "sve-bfscale", title: "FEAT_SVE_BFSCALE", needs: ["sve-b16b16"] },
  { name: "sme", title: "FEAT_SME", needs: ["bf16"] },
  { name: "sme2", title: "FEAT_SME2", needs: ["sme"] },
  { name: "sme2p1", title: "FEAT_SME2p1", needs: ["sme2"] },
  { name: "sme2p2", title: "FEAT_SME2p2", needs: ["sme2p1", "sme-mop4", "sme-tmop"] },
  { name: "sme-b16b16", title: "FEAT_SME_B16B16", needs: ["sme2", "sve-b16b16"] },
  { name: "sme-mop4", title: "FEAT_SME_MOP4", needs: ["sme2p1"] },
  { name: "sme-tmop", title: "FEAT_SME_TMOP", needs: ["sme2p1"] },
  { name: "sme-fa64", title: "FEAT_SME_FA64", needs: ["sme", "sve2"] },
];

// docs/cpus.md gives the source of each entry. What these features need is added to them.
const PROFILES = new Map([
  ["neoverse-v1", ["bf16", "sve"]],
  ["neoverse-v2", ["bf16", "sve2"]],
  ["apple-m4", ["afp", "sme2"]],
  ["apple-m5", ["afp", "ebf16", "sme2p1", "sme-b16b16"]],
]);

export const cpuNames: readonly string[] = Object.freeze(["max", ...PROFILES.keys()]);

/** The features of a CPU named as compilers do: `apple-m4+sme-b16b16`, `max+nosve`. `extra` are those of plugins. */
export function parseCpu(cpu: string, extra: readonly Feature[] = []): FeatureSet {
  if (typeof cpu !== "string") throw new InputError('cpu: expected a name, such as "max" or "apple-m4+sme-b16b16"');
  const known = new Map([...extra, ...ARCHITECTURE].map((feature) => [feature.name, feature]));
  const present = new Set<string>();
  const has = (need: string): boolean => present.has(need) || need.split("|").some((name) => present.has(name));
  const add = (name: string): void => {
    present.add(name);
    for (const need of known.get(name)?.needs ?? []) if (!has(need)) add(need.split("|")[0]);
  };
  const remove = (name: string): void => {
    present.delete(name);
    for (const other of present) if (!(known.get(other)?.needs ?? []).every(has)) remove(other);
  };

  const [base, ...changes] = cpu.trim().toLowerCase().split("+");
  const profile = base === "max" ? [...known.keys()].filter((name) => name !== "sme-fa64") : PROFILES.get(base);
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
      .map((name) => known.get(name)?.title ?? name)
      .join(" or ");
  return Object.freeze({ cpu, names: Object.freeze([...present].sort()), has, title });
}

function unknown(what: string, name: string, known: readonly string[]): InputError {
  return new InputError(`unknown ${what} "${name}"${didYouMean(name, known) || `; choose from ${known.join(", ")}`}`);
}
