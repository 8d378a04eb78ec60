import { join } from "node:path";
import type { Report } from "../report.js";
import { scratchFolder } from "../scratch.js";
import { output, runTool } from "../tool.js";
import { BFSIM, hostedFolder } from "./programs.js";

/** Builds a CMake project whose emulator is the command, and runs its tests through CTest. */
export function checkCTest(report: Report): string {
  const [source, build] = [join(hostedFolder, "project"), join(scratchFolder, "project")];
  output("cmake", [
    ...["-S", source, "-B", build, "-G", "Unix Makefiles"],
    ...["-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_SYSTEM_PROCESSOR=aarch64", "-DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc"],
    `-DCMAKE_CROSSCOMPILING_EMULATOR=${[process.execPath, BFSIM, "exec", "--vl", "256", "--dir", source].join(";")}`,
  ]);
  output("cmake", ["--build", build]);
  const { status, stdout } = runTool("ctest", ["--test-dir", build, "--output-on-failure", "-j2"]);
  if (status !== 0 || !stdout.includes("0 tests failed out of 2")) report.fail("CTest", stdout);
  return "a project with a shared library ran through CTest";
}
