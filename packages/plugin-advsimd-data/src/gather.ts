import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { vectorWriter } from "./v-register.js";

/**
 * Every move and permute whose pattern is known when binding. It fills `count` elements of a V register, each from the
 * byte address `source(lane)`. Those with no address, and those above, become zero.
 */
export function gather(
  cpu: Cpu,
  register: number,
  size: number,
  count: number,
  source: (lane: number) => number | undefined,
): Step {
  const { bytes, halves, words } = cpu;
  const write = vectorWriter(cpu, register);
  const zero = 4 * cpu.readX(31);
  const unit = Math.min(size, 2);
  const from = Int32Array.from({ length: 16 >> unit }, (_, piece) => {
    const lane = piece >> (size - unit);
    const start = (lane < count ? source(lane) : undefined) ?? zero;
    return (start >> unit) + (size === 3 ? piece & 1 : 0);
  });
  if (unit === 2) {
    const [a, b, c, d] = from;
    return () => write(words[a], words[b], words[c], words[d]);
  }
  if (unit === 1) {
    const [a, b, c, d, e, f, g, h] = from;
    return () =>
      write(
        halves[a] | (halves[b] << 16),
        halves[c] | (halves[d] << 16),
        halves[e] | (halves[f] << 16),
        halves[g] | (halves[h] << 16),
      );
  }
  const word = (at: number): number =>
    bytes[from[at]] | (bytes[from[at + 1]] << 8) | (bytes[from[at + 2]] << 16) | (bytes[from[at + 3]] << 24);
  return () => write(word(0), word(4), word(8), word(12));
}
