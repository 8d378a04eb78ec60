/// <reference path="./glue.d.ts" />
import * as glue from "gecko-profiler-demangle/index_bg.js";

/** Gives a C++ symbol as its source has it, and any other name unchanged. */
export type Demangle = (name: string) => string;

export const IMPORTS: WebAssembly.Imports = { "./index_bg.js": glue as unknown as WebAssembly.ModuleImports };

export const isMangled = (name: string): boolean => /^_Z\w/.test(name);

let isStarted = false;

function demangle(name: string): string {
  if (!isMangled(name)) return name;
  try {
    const plain = glue.demangle_any(name);
    // What the library cannot read comes back without its underscore.
    return plain === name.slice(1) ? name : plain;
  } catch {
    // A name can be made to exhaust its stack or memory.
    return name;
  }
}

/** The library's JavaScript keeps a view of the first instance's memory, so it takes no second. */
export function demanglerOf({ exports }: WebAssembly.Instance): Demangle {
  if (isStarted) return demangle;
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  isStarted = true;
  return demangle;
}
