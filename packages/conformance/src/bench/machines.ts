import { Machine, registryOf } from "@bfsim/core";
import { type Findings, withTable } from "./table.js";

const MIB = 2 ** 20;

/** Resident memory while machines at 512 bits are dropped and held. Each runs an instruction first. */
export function benchMachines(): Findings {
  const code = [registryOf().parse("bfadd z0.h, z1.h, z1.h")];
  const used = (): Machine => {
    const machine = new Machine({ state: { "z1.h": 1 } });
    machine.run(code);
    return machine;
  };
  const peaks = [0, 0];
  for (let made = 0; made < 1_000_000; made++) {
    used();
    const half = Number(made >= 500_000);
    if (made % 1000 === 0) peaks[half] = Math.max(peaks[half], process.memoryUsage.rss());
  }
  const held = Array.from({ length: 10_000 }, used);
  const resident = process.memoryUsage.rss() / MIB;
  return withTable("Many machines", [
    {
      work: `${held.length.toLocaleString("en-US")} machines held: the whole process`,
      bound: "at most",
      limit: 1024,
      unit: " MiB",
      measured: resident,
    },
    {
      work: "A million made and dropped: the second half's peak over the first's",
      bound: "at most",
      limit: 1.2,
      unit: "×",
      measured: peaks[1] / peaks[0],
    },
  ]);
}
