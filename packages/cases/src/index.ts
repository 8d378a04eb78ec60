export { type Case, type CaseResult, formatCase, parseCase } from "./case.js";
export { compareCase } from "./compare.js";
export { type GenerateOptions, generateCases } from "./generate/cases.js";
export { selfCheckingData, selfCheckingProgram } from "./program/program.js";
export { CaseRunner, type CaseRunnerOptions } from "./runner.js";
