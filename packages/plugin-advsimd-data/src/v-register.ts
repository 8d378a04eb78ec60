import type { Cpu } from "@bfsim/state";

export type Writer = (first: number, second: number, third: number, fourth: number) => void;

/** Gives a function that sets the four words of a V register, and zeroes the rest of its Z register. */
export function vectorWriter(cpu: Cpu, register: number): Writer {
  const { words } = cpu;
  const to = cpu.writeZ(register) >> 2;
  const end = to + (cpu.vectorBytes >> 2);
  return (first, second, third, fourth) => {
    words[to] = first;
    words[to + 1] = second;
    words[to + 2] = third;
    words[to + 3] = fourth;
    for (let at = to + 4; at < end; at++) words[at] = 0;
  };
}
