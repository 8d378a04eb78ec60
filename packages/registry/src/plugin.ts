import { type Feature, InputError } from "@bfsim/state";
import type { Instruction, Plugin } from "./declarations.js";
import { type FormGroup, flatten } from "./group.js";

const INTERFACE_VERSION = 1;

type Contents = readonly (Instruction | FormGroup | Contents)[];

export interface PluginDeclaration {
  readonly name: string;
  /** Instructions and groups of them. Nested arrays are flattened, so that shapes can return several forms. */
  readonly instructions?: Contents;
  readonly features?: readonly Feature[];
  /** Plugins that come with this one. A registry takes each once, however many times it is given or included. */
  readonly includes?: readonly Plugin[];
}

/** Something of an outside plugin's that is used in place of bfsim's own. */
export interface Precedence {
  readonly plugin: Plugin;
  readonly kind: "instruction" | "feature";
  /** The instruction's syntax, or the feature's name. */
  readonly name: string;
  /** The name of the package that gives way. */
  readonly over: string;
}

/** A plugin as it was declared, with nothing more defined. */
interface Parts {
  readonly contents: readonly (Instruction | FormGroup)[];
  readonly includes: readonly Plugin[];
}

// Every copy of this package knows the key. It is not enumerable, so `{ ...plugin, instructions }` means what it says.
const PARTS = Symbol.for("bfsim.plugin.parts");

/** A plugin is at fault, and the message names it. */
export class PluginError extends InputError {
  override readonly name: string = "PluginError";
}

export function definePlugin({ name, instructions = [], features = [], includes = [] }: PluginDeclaration): Plugin {
  const parts: Parts = { contents: flatten<Instruction | FormGroup>(instructions), includes: [...includes] };
  let all: readonly Instruction[] | undefined;
  const plugin = {
    name,
    interfaceVersion: INTERFACE_VERSION,
    get instructions() {
      all ??= Object.freeze([
        ...parts.contents.flatMap((item) => (isGroup(item) ? item.instructions : item)),
        ...parts.includes.flatMap((included) => included.instructions),
      ]);
      return all;
    },
    features: Object.freeze([...features, ...includes.flatMap((included) => included.features)]),
  };
  return Object.freeze(Object.defineProperty(plugin, PARTS, { value: parts }));
}

export function isGroup(item: Instruction | FormGroup): item is FormGroup {
  return typeof item === "object" && item !== null && "instructions" in item;
}

export function partsOf(plugin: Plugin): Parts {
  const own = Object.getOwnPropertyDescriptor(plugin, PARTS);
  return own?.value ?? { contents: plugin.instructions, includes: [] };
}

export function isBuiltIn({ name }: Plugin): boolean {
  return name.startsWith("@bfsim/plugin-");
}

export function isOutside(plugin: Plugin): boolean {
  return !isBuiltIn(plugin);
}

/** The plugins and those that they include, each once. */
export function distinctPlugins(plugins: readonly Plugin[]): Plugin[] {
  const byName = new Map<string, Plugin>();
  const add = (plugin: Plugin): void => {
    checkCompatible(plugin);
    const earlier = byName.get(plugin.name);
    if (!earlier) {
      byName.set(plugin.name, plugin);
      partsOf(plugin).includes.forEach(add);
    } else if (earlier !== plugin && declared(earlier) !== declared(plugin)) {
      throw new PluginError(`two different plugins are named ${plugin.name}`);
    }
  };
  for (const plugin of plugins) add(plugin);
  return [...byName.values()];
}

/** A repeat may be a second copy of a package, so plugins are compared by what they declare. */
function declared({ instructions }: Plugin): string {
  return instructions.map(({ syntax, encoding }) => syntax + encoding).join();
}

function checkCompatible(plugin: Plugin): void {
  if (typeof plugin?.name !== "string" || !Array.isArray(partsOf(plugin).contents)) {
    throw new PluginError("not a plugin: expected the result of definePlugin");
  }
  if (plugin.interfaceVersion !== INTERFACE_VERSION) {
    const versions = `version ${plugin.interfaceVersion} of the plugin interface, but this is version ${INTERFACE_VERSION}`;
    throw new PluginError(`${plugin.name} was written for ${versions}`);
  }
}
