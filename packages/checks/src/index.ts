export { Checks, type ChecksOptions } from "./checks.js";
export type { Report } from "./reporter.js";
