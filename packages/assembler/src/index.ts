export { type AssembleOptions, type Assembly, assemble, type Section } from "./assemble.js";
export { AssemblyError, type Diagnostic } from "./diagnostics.js";
export type { IncludedFile, SourceHost } from "./host.js";
export type { External } from "./linker.js";
export type { IndirectFunction } from "./stubs.js";
