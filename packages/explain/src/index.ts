export type {
  Calculation,
  ComputedLane,
  Executed,
  Explanation,
  LaneExplanation,
  Neighbours,
  Rule,
  RuleName,
  SourceLane,
  UncomputedLane,
  Value,
} from "./explanation.js";
export { type FlagName, flagNames } from "./flags.js";
export { type LaneSize, type LaneSizes, laneSizes } from "./lane-sizes.js";
export { type LaneFormats, LaneTypes } from "./lane-types.js";
export { LaneWatcher, type LaneWatcherOptions } from "./lane-watcher.js";
export {
  type Alternative,
  explainOperation,
  type Operand,
  type OperationExplanation,
  type OperationOptions,
  operationFormats,
} from "./operation.js";
export { type Stop, type StopCondition, stopConditions } from "./stops.js";
export { laneName, renderExplanation } from "./text/explanations.js";
export { renderChanges } from "./text/registers.js";
export { shortText } from "./text/short-text.js";
export type { Palette, RenderOptions } from "./text/style.js";
export { renderStep, renderStop } from "./text/trace.js";
export { type RegisterChange, Tracer, type TracerOptions, type TraceStep } from "./tracer.js";
