export type { CallBreach, CallCheckOptions, CallRecords, ChangedRegister } from "./call-checker.js";
export type { Interceptor } from "./probes.js";
export { DEFAULT_STEP_LIMIT, type Outcome, Processor, type ProcessorOptions, type RunOptions } from "./processor.js";
