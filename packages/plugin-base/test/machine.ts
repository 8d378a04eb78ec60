import { Machine, registryOf } from "@bfsim/core";
import base from "@bfsim/plugin-base";

const plugins = [base];
export const registry = registryOf(plugins);

/** A machine with these registers, and with statements that `;` separates loaded at its PC. */
export function loaded(source, registers = {}, options = {}) {
  const machine = new Machine({ plugins, ...options });
  for (const [name, value] of Object.entries(registers)) machine.state.set(name, value);
  machine.load(source.split(";").map((statement) => registry.parse(statement)));
  return machine;
}

export function run(source, registers = {}, options = {}) {
  const machine = loaded(source, registers, options);
  machine.resume();
  return machine.state;
}
