import { Machine } from "@bfsim/core";
import atomics from "@bfsim/plugin-atomics";
import base from "@bfsim/plugin-base";

const plugins = [atomics, base];
export const ADDRESS = 0x1000n;

/** A machine whose X9 points to four doublewords, and a function that runs statements that `;` separates. */
export function prepare(registers = {}, permissions = "rw") {
  const machine = new Machine({ plugins, vl: 256 });
  const { state, registry } = machine;
  state.memory.map({ address: ADDRESS, contents: BigUint64Array.of(10n, 11n, 12n, 13n), permissions });
  for (const [name, value] of Object.entries({ x9: ADDRESS, ...registers })) state.set(name, value);
  return {
    state,
    run: (source) => machine.run(source.split(";").map((statement) => registry.parse(statement))),
    memory: () => [...new BigUint64Array(state.memory.read(ADDRESS, 32).slice().buffer)],
  };
}
