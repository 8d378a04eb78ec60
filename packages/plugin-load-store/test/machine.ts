import { Machine, registryOf } from "@bfsim/core";
import loadStore from "@bfsim/plugin-load-store";

const plugins = [loadStore];
export const registry = registryOf(plugins);

/** A machine about to run one instruction, with the bytes 0x80 to 0xbf at `address`. */
export function loaded(source, registers, { address = 0x1000n, permissions = "rw", ...options } = {}) {
  const machine = new Machine({ plugins, ...options });
  machine.state.memory.map({ address, permissions, contents: Uint8Array.from({ length: 64 }, (_, at) => 0x80 + at) });
  for (const [name, value] of Object.entries(registers)) machine.state.set(name, value);
  machine.load([registry.parse(source)]);
  return machine;
}
