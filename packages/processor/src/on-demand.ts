// For Node, the build replaces this module with one that reads the compiler when `load` is called. The rest of the
// package may therefore import only types from the compiler, and its `program` module.
import * as compiler from "@bfsim/compiler";

export function load(): typeof compiler {
  return compiler;
}
