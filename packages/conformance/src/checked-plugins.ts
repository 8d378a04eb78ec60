import { builtInPlugins, registryOf } from "@bfsim/core";
import type { Registry } from "@bfsim/registry";
import sha256 from "../../../examples/bfsim-plugin-sha256/index.js";

/** What is held to LLVM and QEMU: the built-in plugins, and the example plugin that has real instructions. */
export function checkedRegistry(): Registry {
  return registryOf([...builtInPlugins, sha256]);
}
