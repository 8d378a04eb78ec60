import { type Feature, InputError } from "@bfsim/state";
import type { Instruction } from "./instruction.js";

const INTERFACE_VERSION = 1;

export interface Plugin {
  /** Its package's name. */
  readonly name: string;
  /** Of the plugin interface that it was written for. */
  readonly interfaceVersion: number;
  readonly instructions: readonly Instruction[];
  /** Its own features. `max` has them, and other CPUs take them with `+name`. */
  readonly features: readonly Feature[];
}

export interface PluginDeclaration {
  readonly name: string;
  /** Nested arrays are flattened, so that shapes can return several forms. */
  readonly instructions: Forms;
  readonly features?: readonly Feature[];
}

export type Forms = readonly (Instruction | Forms)[];

/** A plugin is at fault, and the message names it. */
export class PluginError extends InputError {
  override readonly name: string = "PluginError";
}

export function definePlugin({ name, instructions, features = [] }: PluginDeclaration): Plugin {
  return Object.freeze({
    name,
    interfaceVersion: INTERFACE_VERSION,
    instructions: Object.freeze(flatten(instructions)),
    features: Object.freeze([...features]),
  });
}

export function flatten(forms: Forms): Instruction[] {
  return (forms as readonly unknown[]).flat(Number.POSITIVE_INFINITY) as Instruction[];
}

export function checkCompatible(plugin: Plugin): void {
  if (typeof plugin?.name !== "string" || !Array.isArray(plugin.instructions)) {
    throw new PluginError("not a plugin: expected the result of definePlugin");
  }
  if (plugin.interfaceVersion !== INTERFACE_VERSION) {
    const versions = `version ${plugin.interfaceVersion} of the plugin interface, but this is version ${INTERFACE_VERSION}`;
    throw new PluginError(`${plugin.name} was written for ${versions}`);
  }
  if (!plugin.instructions.every((instruction) => typeof instruction?.mask === "number")) {
    throw new PluginError(`${plugin.name} has an instruction that defineInstruction did not make`);
  }
}
