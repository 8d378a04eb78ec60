export type { Counts, FunctionCounts, InstructionKind, Profile } from "./counts.js";
export { Profiler, type ProfilerOptions } from "./profiler.js";
export { formatProfile } from "./table.js";
