import type { Cpu } from "@bfsim/state";

/** Gives a function that copies `size` bytes between two places in `cpu.bytes`. */
export function copier(cpu: Cpu, size: number): (to: number, from: number) => void {
  const { bytes } = cpu;
  return (to, from) => {
    bytes.copyWithin(to, from, from + size);
  };
}
