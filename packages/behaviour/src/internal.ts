// For bfsim's own packages. This is no part of the plugin interface, and may change in any release.
export { CpuContext } from "./context.js";
export { accessedAddresses } from "./interpreter/addresses.js";
export { laneCounter } from "./interpreter/counting.js";
export { controlsOf, writesZa } from "./interpreter/frame.js";
export { type InterpretedStep, interpret, isInterpreted, rowsOf } from "./interpreter/interpret.js";
export { addressOf } from "./interpreter/storage.js";
export { lanesOf } from "./language/registers.js";
export { FPSR_QC } from "./language/saturation.js";
export type * from "./nodes.js";
export { forEachExpression, inputsOf, isBuiltIn, laneCount, statementsOf } from "./nodes.js";
export { valueFromBits } from "./types.js";
export { type LaneUse, lanesRead, lanesWritten, savesRegisters } from "./uses.js";
