import { type Entry, instantiate } from "@bfsim/wasm";
import { Unsupported } from "../lowering/lowering.js";
import { generateKernel, type KernelRequest, type Variant } from "./generate.js";

/** Far more than a program uses. A sweep over every form, length and FPCR would otherwise keep them all. */
const REMEMBERED_KERNELS = 1024;

const modules = new Map<string, WebAssembly.Module | Unsupported>();
const kernelsByMemory = new WeakMap<WebAssembly.Memory, Map<string, Entry>>();

function remember<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const known = cache.get(key);
  if (known) return known;
  if (cache.size >= REMEMBERED_KERNELS) cache.clear();
  const made = make();
  cache.set(key, made);
  return made;
}

/** A kernel is compiled once for the process, and instantiated once for each memory. It throws `Unsupported`. */
export function kernelFor(request: KernelRequest, variant: Variant): Entry {
  const { memory } = request.workspace;
  const key = `${variant} ${request.showsUnusual} ${request.signature.key}`;
  const kernels = kernelsByMemory.get(memory) ?? new Map<string, Entry>();
  kernelsByMemory.set(memory, kernels);
  return remember(kernels, key, () => {
    const module = remember(modules, key, () => {
      try {
        return generateKernel(request, variant);
      } catch (error) {
        if (error instanceof Unsupported) return error;
        throw error;
      }
    });
    if (module instanceof Unsupported) throw module;
    return instantiate(module, memory);
  });
}
