import type { Environment } from "@bfsim/bfloat16";
import { fromFpcr } from "@bfsim/bfloat16/arm";
import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";

/** For work that is no lane expression. `prepare` gets FPCR's controls, and the flags raised in them reach FPSR. */
export function raisingFlags(cpu: Cpu, prepare: (environment: Required<Environment>) => Step): Step {
  const { words, fpsrIndex } = cpu;
  const environment = fromFpcr(cpu.fpcr);
  const work = prepare(environment);
  return () => {
    environment.flags = 0;
    work();
    words[fpsrIndex] |= environment.flags;
  };
}

/** A step that visits each active element, by its byte offset in a vector. */
export function eachActive(cpu: Cpu, Pg: number, elementBytes: number, visit: (at: number) => void): Step {
  const { bytes, vectorBytes } = cpu;
  const governing = cpu.readP(Pg);
  return () => {
    for (let at = 0; at < vectorBytes; at += elementBytes)
      if ((bytes[governing + (at >> 3)] >> (at & 7)) & 1) visit(at);
  };
}
