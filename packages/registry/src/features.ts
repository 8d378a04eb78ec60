import { type Feature, parseCpu } from "@bfsim/state";
import type { Plugin } from "./declarations.js";
import { isBuiltIn, isOutside, type Precedence, partsOf } from "./plugin.js";

const architecturalNames = (): readonly string[] => parseCpu("max+sme-fa64").names;

/** The features that the plugins bring. A built-in plugin's gives way to an outside plugin's or the architecture's. */
export function featuresOf(plugins: readonly Plugin[]): Feature[] {
  const outside = plugins.filter(isOutside).flatMap(ownFeatures);
  const isFree = ({ name }: Feature): boolean =>
    !outside.some((feature) => feature.name === name) && !architecturalNames().includes(name);
  return plugins.flatMap((plugin) => (isOutside(plugin) ? ownFeatures(plugin) : ownFeatures(plugin).filter(isFree)));
}

export function featurePrecedences(plugins: readonly Plugin[]): Precedence[] {
  const owners = new Map(architecturalNames().map((name) => [name, "@bfsim/state"]));
  for (const plugin of plugins.filter(isBuiltIn)) {
    for (const { name } of ownFeatures(plugin)) owners.set(name, plugin.name);
  }
  return plugins.filter(isOutside).flatMap((plugin) =>
    ownFeatures(plugin).flatMap(({ name }) => {
      const over = owners.get(name);
      // The CPU's own rules say whether the name is one that a plugin may have.
      const isKept = parseCpu("max", [{ name, title: plugin.name }]).title(name) === plugin.name;
      return over && isKept ? { plugin, kind: "feature" as const, name, over } : [];
    }),
  );
}

function ownFeatures(plugin: Plugin): Feature[] {
  const { includes } = partsOf(plugin);
  return plugin.features.filter((feature) => !includes.some(({ features }) => features.includes(feature)));
}
