import { InputError } from "@bfsim/state";
import type { Library, LinkSymbol, Module } from "./module.js";

const STRENGTH = { local: 0, weak: 1, common: 2, global: 3 };

export interface Definition {
  readonly symbol: LinkSymbol;
  readonly module: Module;
}

/**
 * Chooses the definition of each name, and takes from the libraries the modules that define what is lacking.
 * Each library is searched for every name, so their order matters only where two define the same.
 */
export function gather(
  given: readonly Module[],
  libraries: readonly Library[],
): { modules: Module[]; definitions: Map<string, Definition> } {
  const modules = new Set<Module>();
  const definitions = new Map<string, Definition>();
  const wanted = new Set<string>();

  function define(symbol: LinkSymbol, module: Module): void {
    const earlier = definitions.get(symbol.name);
    if (earlier?.symbol.binding === "global" && symbol.binding === "global")
      throw new InputError(`"${symbol.name}" is defined in both ${earlier.module.file} and ${module.file}`);
    const lead = STRENGTH[symbol.binding] - STRENGTH[earlier?.symbol.binding ?? "local"];
    const isLarger = symbol.binding === "common" && (symbol.size ?? 0) > (earlier?.symbol.size ?? 0);
    if (lead > 0 || (lead === 0 && isLarger)) definitions.set(symbol.name, { symbol, module });
  }

  function add(module: Module): void {
    modules.add(module);
    for (const symbol of module.symbols) {
      if (symbol.base && symbol.binding !== "local") define(symbol, module);
      else if (symbol.binding === "global") wanted.add(symbol.name);
    }
  }

  given.forEach(add);
  // The loop also meets the names that it adds.
  for (const name of wanted) {
    for (const library of libraries) {
      if (definitions.has(name)) break;
      const module = library.moduleDefining(name);
      if (module && !modules.has(module)) add(module);
    }
  }
  return { modules: [...modules], definitions };
}
