import { type Demangle, demanglerOf, IMPORTS } from "./instance.js";

export type { Demangle };

/** Takes the bytes of `gecko-profiler-demangle/index_bg.wasm`, which a page serves and fetches when it needs them. */
export async function loadDemangler(wasm: BufferSource): Promise<Demangle> {
  return demanglerOf((await WebAssembly.instantiate(wasm, IMPORTS)).instance);
}
