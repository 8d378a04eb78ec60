export { DEFAULT_STEP_LIMIT, type Outcome, Processor, type ProcessorOptions, type RunOptions } from "./processor.js";
