export { type Case, type CaseResult, formatCase, parseCase } from "./case.js";
export { compareCase } from "./compare.js";
export { CaseRunner, type CaseRunnerOptions } from "./runner.js";
