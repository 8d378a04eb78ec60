export type { Argument, Bytes } from "./call/arguments.js";
export { CallingConventionError } from "./call/convention.js";
export type { CallResult } from "./call/result.js";
export type { CallOptions } from "./call/task.js";
export type { LinkInput } from "./load/inputs.js";
export { type LoadOptions, Program, type UnknownWord } from "./program.js";
export type { Run } from "./run.js";
export type { Write } from "./system-calls.js";
