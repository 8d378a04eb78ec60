import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { programsFolder } from "../programs/expected.js";
import { scratchFolder } from "../scratch.js";
import { output } from "../tool.js";

export const hostedFolder = fileURLToPath(new URL("hosted/", programsFolder));
export const repository = fileURLToPath(new URL("../../../", programsFolder));
/** The built command, or the script in `$BFSIM`. */
export const BFSIM = process.env.BFSIM ?? join(repository, "packages/cli/dist/bfsim.cjs");

export interface Expected {
  readonly source: string;
  readonly args: readonly string[];
  /** What it prints under QEMU, at every vector length. */
  readonly output: string;
}

export function readExpected(): Expected[] {
  const [, ...lines] = readFileSync(join(hostedFolder, "expected.tsv"), "utf8").trimEnd().split("\n");
  return lines
    .map((line) => line.split("\t"))
    .map(([source, args, printed]) => ({ source, args: args.split(" ").filter(Boolean), output: `${printed}\n` }));
}

const CLANG_FLAGS = [
  "--target=aarch64-linux-gnu",
  "-march=armv9-a+bf16+i8mm+sme2+sme-b16b16+sve-b16b16",
  "-fuse-ld=lld",
];

/** Builds a program against Debian's cross C library, and gives the executable's path. */
export function buildHosted(source: string, compiler: "clang" | "gcc", flags: readonly string[]): string {
  const isCpp = source.endsWith(".cpp");
  const built = join(scratchFolder, [source.replace(/\..*/, ""), compiler, ...flags].join("_"));
  const [command, ...own] =
    compiler === "gcc"
      ? [`aarch64-linux-gnu-${isCpp ? "g++" : "gcc"}`, "-march=armv8.6-a+sve"]
      : [isCpp ? "clang++-22" : "clang-22", ...CLANG_FLAGS, join(hostedFolder, "../sme_abi.s")];
  output(command, [...own, "-O2", "-g", ...flags, join(hostedFolder, source), "-lm", "-pthread", "-o", built]);
  return built;
}

/** The arguments that QEMU and `bfsim exec` both take, to run a program with both lengths at `bits`. */
export function emulatorArguments(bits: number): string[] {
  const cpu = `max,sve-default-vector-length=${bits / 8},sme-default-vector-length=${bits / 8}`;
  return ["-L", "/usr/aarch64-linux-gnu", "-cpu", cpu];
}
