import { I32, load, ModuleBuilder } from "@bfsim/simd";
import type { Cpu } from "@bfsim/state";
import { canUseSimd, kernelFor } from "./kernel/cache.js";

/**
 * Gives a function that copies `size` bytes, a multiple of 16, between two places in `cpu.bytes` that are
 * the same or apart. It is several times as fast as `copyWithin`.
 */
export function copier(cpu: Cpu, size: number): (to: number, from: number) => void {
  if (canUseSimd(cpu)) return kernelFor(cpu, `copy ${size}`, () => generateCopy(size));
  const { bytes } = cpu;
  return (to, from) => {
    bytes.copyWithin(to, from, from + size);
  };
}

function generateCopy(size: number): WebAssembly.Module {
  const module = new ModuleBuilder();
  module.define([I32, I32], undefined, (body) => {
    const [to, from] = body.parameters;
    for (let offset = 0; offset < size; offset += 16) body.store(to, offset, load.whole(from, offset));
  });
  return module.compile();
}
