import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@bfsim/state";
import { runTool } from "../tool.js";
import { programsFolder } from "./expected.js";

export type BuildKind = "executable" | "object" | "assembly";

const FLAGS = `--target=aarch64-linux-gnu -march=armv9-a+bf16+sme2+sme-b16b16+sve-b16b16 -O2 -fno-vectorize
  -fno-slp-vectorize -ffreestanding -nostdlib -static -fuse-ld=lld -Qunused-arguments`.split(/\s+/);

/** Builds programs/NAME.c with `clang-22`, or `$CLANG`. `flags`, such as `-O3` or `-DREPEAT=100`, come last. */
export function compileProgram(name: string, kind: BuildKind = "executable", flags: readonly string[] = []): Buffer {
  const path = (file: string): string => fileURLToPath(new URL(file, programsFolder));
  const lastArgument = { executable: path("sme_abi.s"), object: "-c", assembly: "-S" }[kind];
  const folder = mkdtempSync(join(tmpdir(), "bfsim-"));
  try {
    const built = join(folder, name);
    const args = [...FLAGS, ...flags, path(`${name}.c`), lastArgument, "-o", built];
    const { status, stderr } = runTool(process.env.CLANG ?? "clang-22", args);
    if (status !== 0) throw new InputError(`cannot compile ${name}.c:\n${stderr.trimEnd()}`);
    return readFileSync(built);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
