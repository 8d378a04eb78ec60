import { type Feature, parseCpu } from "@bfsim/state";
import { isBuiltIn, isOutside, type Plugin, type Precedence, partsOf } from "./plugin.js";

/** The features that the plugins bring. An outside plugin's stands in place of a built-in plugin's of its name. */
export function featuresOf(plugins: readonly Plugin[]): Feature[] {
  const outside = new Set(
    plugins
      .filter(isOutside)
      .flatMap(ownFeatures)
      .map(({ name }) => name),
  );
  return plugins.flatMap((plugin) => ownFeatures(plugin).filter(({ name }) => isOutside(plugin) || !outside.has(name)));
}

export function featurePrecedences(plugins: readonly Plugin[]): Precedence[] {
  const owners = new Map(parseCpu("max+sme-fa64").names.map((name) => [name, "@bfsim/state"]));
  for (const plugin of plugins.filter(isBuiltIn)) {
    for (const { name } of ownFeatures(plugin)) owners.set(name, plugin.name);
  }
  return plugins.filter(isOutside).flatMap((plugin) =>
    ownFeatures(plugin).flatMap(({ name }) => {
      const over = owners.get(name);
      return over ? { plugin, kind: "feature" as const, name, over } : [];
    }),
  );
}

function ownFeatures(plugin: Plugin): Feature[] {
  const { includes } = partsOf(plugin);
  return plugin.features.filter((feature) => !includes.some(({ features }) => features.includes(feature)));
}
