import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type Demangle, demanglerOf, IMPORTS, isMangled } from "./instance.js";

let loaded: Demangle | undefined;

function load(): Demangle {
  const wasm = readFileSync(createRequire(import.meta.url).resolve("gecko-profiler-demangle/index_bg.wasm"));
  try {
    return demanglerOf(new WebAssembly.Instance(new WebAssembly.Module(wasm), IMPORTS));
  } catch {
    // The host has no WebAssembly, or no memory for it. The message that needs this name must still be given.
    return (name) => name;
  }
}

/** Gives a C++ symbol as its source has it, and any other name unchanged. The first C++ symbol loads the library. */
export function demangle(name: string): string {
  if (!isMangled(name)) return name;
  loaded ??= load();
  return loaded(name);
}
