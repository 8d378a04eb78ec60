import { InputError } from "@bfsim/state";
import type { Case } from "../case.js";
import { CHECKING } from "./checking.js";
import { DRIVER } from "./driver.js";
import { recordOf } from "./records.js";
import { SWITCHING } from "./switching.js";

/**
 * The assembly text of a stand-alone AArch64 Linux program that runs these cases on its CPU. It names each that
 * fails, with the doublewords that differ, and each that it cannot run. It exits with 0 if some passed and none failed.
 */
export function selfCheckingProgram(cases: Iterable<Case>): string {
  const records = Array.from(cases, (testCase, index) => {
    try {
      return recordOf(testCase, index + 1);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`case ${index + 1}: ${error.message}`) : error;
    }
  });
  return `${DRIVER}${SWITCHING}${CHECKING}\ncases:\n${records.join("")}  .quad 0\n`;
}
