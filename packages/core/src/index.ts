export { Fault, type FaultKind, InputError, isFault, type Observer, State, type StateJson } from "@bfsim/state";
export { Machine, type MachineOptions, registryOf } from "./machine.js";
export { builtInPlugins } from "./plugins.js";
