export { type Assembly, AssemblyError, assemble, type Diagnostic } from "@bfsim/assembler";
export type { Outcome, RunOptions } from "@bfsim/processor";
export type { Plugin } from "@bfsim/registry";
export {
  type Argument,
  CallingConventionError,
  type CallOptions,
  type CallResult,
  type LoadOptions,
  type Program,
  type Run,
  type UnknownWord,
} from "@bfsim/runtime";
export { Fault, type FaultKind, InputError, isFault, type Observer, State, type StateJson } from "@bfsim/state";
export { Machine, type MachineOptions, registryOf } from "./machine.js";
export { builtInPlugins } from "./plugins.js";
