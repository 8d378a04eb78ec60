export { type AssembleOptions, type Assembly, assemble, type Section } from "./assemble.js";
export { AssemblyError, type Diagnostic } from "./diagnostics.js";
export type { External } from "./linker.js";
