// For Node, the build replaces this module with one that reads its own copy of the package when `load` is first called.
// So nothing that users pass between the two, such as a `FileSystem` or its errors, may be told by its class.
import * as linux from "./index.js";

export function load(): typeof linux {
  return linux;
}
