import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@bfsim/state";
import { runTool } from "../tool.js";

const BUILD = ["--target=aarch64-linux-gnu", "-nostdlib", "-static", "-fuse-ld=lld", "-x", "assembler", "-"];
/** bfsim has no pointer authentication, so those instructions must be the hints that they are without it. */
const CPU = "max,sme_fa64=off,pauth=off";

/** A user-mode QEMU. */
export class Emulator {
  readonly version: string;
  /** Whether it is taken to have every mode of each instruction that it has at all. */
  readonly isRecent: boolean;
  /** The CPU whose FPCR controls it has. */
  readonly cpu: string | undefined;
  readonly #command: string;

  constructor(command: string) {
    this.#command = command;
    this.version = /version ([\d.]+)/.exec(runTool(command, ["--version"]).stdout)?.[1] ?? "of unknown version";
    this.isRecent = Number.parseInt(this.version, 10) >= 11;
    this.cpu = this.isRecent ? undefined : "max+noafp+noebf16+nofp8";
  }

  /** Builds an assembly program and runs it. */
  run(source: string): { output: string; status: number | null } {
    const folder = mkdtempSync(join(tmpdir(), "bfsim-qemu-"));
    try {
      const program = join(folder, "cases");
      const built = runTool(process.env.CLANG ?? "clang-22", [...BUILD, "-o", program], source);
      if (built.status !== 0) throw new InputError(`the program does not build: ${built.stderr.slice(0, 2000)}`);
      const { stdout, stderr, status } = runTool(this.#command, ["-cpu", CPU, program]);
      return { output: stdout + stderr, status };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}
