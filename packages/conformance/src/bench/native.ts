import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@bfsim/state";
import { dataFolder } from "../data.js";
import { scratchFolder } from "../scratch.js";
import { output } from "../tool.js";

let programs = 0;

/** Builds a program in native/. The result runs it and gives the numbers that it prints. */
export function buildNative(
  compiler: string,
  file: string,
  flags: readonly string[],
): ((...args: string[]) => number[]) | undefined {
  const built = join(scratchFolder, `native-${programs++}`);
  try {
    output(compiler, [...flags, fileURLToPath(new URL(`../native/${file}`, dataFolder)), "-o", built]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`native/${file} is not measured: ${error.message}`);
    return undefined;
  }
  return (...args) => output(built, args).trim().split("\n").map(Number);
}
