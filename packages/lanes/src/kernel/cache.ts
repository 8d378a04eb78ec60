import { type Entry, instantiate, isSimdAvailable } from "@bfsim/simd";
import type { Cpu } from "@bfsim/state";

/** Far more than a program uses. A sweep over every form, length and FPCR would otherwise keep them all. */
const REMEMBERED_KERNELS = 1024;

const modules = new Map<string, WebAssembly.Module>();
const entriesByMemory = new WeakMap<WebAssembly.Memory, Map<string, Entry>>();

export function canUseSimd(cpu: Cpu): boolean {
  return cpu.simd !== "never" && cpu.wasmMemory !== undefined && isSimdAvailable();
}

function remember<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const known = cache.get(key);
  if (known) return known;
  if (cache.size >= REMEMBERED_KERNELS) cache.clear();
  const made = make();
  cache.set(key, made);
  return made;
}

/** A kernel is compiled once for the process, and instantiated once for each memory. Needs `canUseSimd`. */
export function kernelFor(cpu: Cpu, key: string, generate: () => WebAssembly.Module): Entry {
  const memory = cpu.wasmMemory as WebAssembly.Memory;
  const entries = entriesByMemory.get(memory) ?? new Map<string, Entry>();
  entriesByMemory.set(memory, entries);
  return remember(entries, key, () => instantiate(remember(modules, key, generate), memory));
}
