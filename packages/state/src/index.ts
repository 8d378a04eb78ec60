export type { Feature } from "./architecture.js";
export { conditionTable } from "./condition.js";
export type { Cpu } from "./cpu.js";
export { Fault, type FaultKind, type FaultSite, InputError, isFault } from "./errors.js";
export { cpuNames, type FeatureSet, parseCpu } from "./features.js";
export { Interruption } from "./interruption.js";
export type { StateJson } from "./json.js";
export { SP } from "./layout.js";
export { MEMORY_LIMIT, type Memory, type Permissions, type Region, type RegionOptions } from "./memory.js";
export type {
  ComputedValue,
  ConstantValue,
  Derivation,
  InstructionEvent,
  LaneEvent,
  LaneFormat,
  LaneValue,
  MemoryEvent,
  Observer,
} from "./observer.js";
export type { Port } from "./port.js";
export type { Changes, Snapshot } from "./snapshot.js";
export { didYouMean } from "./spelling.js";
export { State, type StateOptions } from "./state.js";
