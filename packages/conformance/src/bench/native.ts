import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@bfsim/state";
import { dataFolder } from "../data.js";
import { output, scratchFolder } from "./timing.js";

/** Builds and runs a program in native/, and gives the numbers that it prints, or none if it cannot be built. */
export function runNative(compiler: string, file: string, flags: readonly string[]): (number | undefined)[] {
  const built = join(scratchFolder, "native");
  try {
    output(compiler, [...flags, fileURLToPath(new URL(`../native/${file}`, dataFolder)), "-o", built]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`native/${file} is not measured: ${error.message}`);
    return [];
  }
  return output(built, []).trim().split("\n").map(Number);
}
