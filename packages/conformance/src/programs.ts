// Builds the C programs in several ways, and checks what each build prints at every vector length.
import { writeFileSync } from "node:fs";
import { InputError, isFault } from "@bfsim/core";
import { checkCommand } from "./options.js";
import { type BuildKind, compileProgram } from "./programs/compile.js";
import { programsFolder, readExpected, runProgram } from "./programs/expected.js";
import { runCheck } from "./report.js";

const BUILDS: readonly (readonly [BuildKind, ...string[]])[] = [
  ["executable", "-O1"],
  ["executable", "-O2"],
  ["executable", "-O3"],
  ["executable", "-Os"],
  ["object", "-O2"],
  ["assembly", "-O2"],
  ["object", "-O0", "-g", "-fPIC", "-ffunction-sections", "-fdata-sections"],
  ["assembly", "-O2", "-g", "-fPIC"],
];

const { record } = checkCommand("programs")
  .description("Build the C programs with clang-22, run them, and compare their output with QEMU's")
  .option("--record", "if all pass, write the assembly text that the tests run to programs/built")
  .parse()
  .opts<{ record?: boolean }>();

runCheck((report) => {
  const expected = readExpected();
  const names = [...new Set(expected.map(({ name }) => name))];
  let passed = 0;
  for (const name of names) {
    for (const [kind, ...flags] of BUILDS) {
      const subject = `${name}, ${kind} ${flags.join(" ")}`;
      const built = compileProgram(name, kind, flags);
      for (const { bits, output } of expected.filter((row) => row.name === name)) {
        try {
          const result = runProgram(kind === "assembly" ? built.toString() : built, bits, name);
          if (result.status === 0 && result.output === output) passed++;
          else report.fail(subject, `${bits} bits: expected ${output.trim()}, got ${JSON.stringify(result)}`);
        } catch (error) {
          if (!(error instanceof InputError || isFault(error))) throw error;
          report.fail(subject, `${bits} bits: ${error.message.split("\n", 3).join("\n")}`);
        }
      }
    }
  }
  for (const name of record && !report.failed ? names : [])
    writeFileSync(new URL(`built/${name}.s`, programsFolder), compileProgram(name, "assembly", ["-fno-ident"]));
  return [`${passed} of ${expected.length * BUILDS.length} runs print QEMU's output`];
});
