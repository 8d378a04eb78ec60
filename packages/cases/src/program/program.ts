import { InputError } from "@bfsim/state";
import type { Case } from "../case.js";
import { CHECKING } from "./checking.js";
import { DATA_MARK, DRIVER } from "./driver.js";
import { joined, recordDoublewords, recordText } from "./encoding.js";
import { type CaseRecord, Recorder } from "./records.js";
import { SWITCHING } from "./switching.js";

/**
 * The assembly text of a stand-alone AArch64 Linux program that runs these cases on its CPU. It names each that
 * fails, with the doublewords that differ, and each that it cannot run. It exits with 0 if some passed and none failed.
 */
export function selfCheckingProgram(cases: Iterable<Case>): string {
  return `${DRIVER}${SWITCHING}${CHECKING}\ncases:\n${encoded(cases, recordText).join("")}  .quad 0\n`;
}

/**
 * The contents of a file of these cases. A self-checking program that is given the file's name runs them in place
 * of its own, so that it is built once and no assembler has to read their data.
 */
export function selfCheckingData(cases: Iterable<Case>): Uint8Array {
  const parts = [[DATA_MARK], ...encoded(cases, recordDoublewords), [0n]];
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return new Uint8Array(joined(parts, length).buffer);
}

function encoded<T>(cases: Iterable<Case>, encode: (record: CaseRecord) => T): T[] {
  const recorder = new Recorder();
  return Array.from(cases, (testCase, index) => {
    try {
      return encode(recorder.recordOf(testCase, index + 1));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`case ${index + 1}: ${error.message}`) : error;
    }
  });
}
