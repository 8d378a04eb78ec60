import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Case, selfCheckingData, selfCheckingProgram } from "@bfsim/cases";
import { InputError } from "@bfsim/state";
import { runTool } from "../tool.js";

const BUILD = ["--target=aarch64-linux-gnu", "-nostdlib", "-static", "-fuse-ld=lld", "-x", "assembler", "-"];

export interface Output {
  readonly output: string;
  readonly status: number | null;
}

/** A user-mode QEMU. */
export class Emulator {
  readonly version: string;
  /** Whether it is taken to have every mode of each instruction that it has at all. */
  readonly isRecent: boolean;
  /** The CPU whose FPCR controls and modes it has. */
  readonly cpu: string | undefined;
  readonly #command: string;
  readonly #options: readonly string[];
  readonly #folder = mkdtempSync(join(tmpdir(), "bfsim-qemu-"));
  #checker: string | undefined;

  constructor(command: string, { fa64 = false }: { readonly fa64?: boolean } = {}) {
    process.on("exit", () => rmSync(this.#folder, { recursive: true, force: true }));
    this.#command = command;
    // bfsim has no pointer authentication, so those instructions must be the hints that they are without it.
    this.#options = ["-cpu", `max,sme_fa64=${fa64 ? "on" : "off"},pauth=off`];
    this.version = /version ([\d.]+)/.exec(runTool(command, ["--version"]).stdout)?.[1] ?? "of unknown version";
    this.isRecent = Number.parseInt(this.version, 10) >= 11;
    const changes = (this.isRecent ? "" : "+noafp+noebf16+nofp8+nofprcvt") + (fa64 ? "+sme-fa64" : "");
    this.cpu = changes ? `max${changes}` : undefined;
  }

  /** Builds an assembly program and runs it. */
  run(source: string): Output {
    return this.#start([this.#build("program", source)]);
  }

  /** Runs cases in a self-checking program, which is built only once. */
  check(cases: Iterable<Case>): Output {
    this.#checker ??= this.#build("checker", selfCheckingProgram([]));
    const data = join(this.#folder, "cases.bin");
    writeFileSync(data, selfCheckingData(cases));
    return this.#start([this.#checker, data]);
  }

  #build(name: string, source: string): string {
    const program = join(this.#folder, name);
    const built = runTool(process.env.CLANG ?? "clang-22", [...BUILD, "-o", program], source);
    if (built.status !== 0) throw new InputError(`the program does not build: ${built.stderr.slice(0, 2000)}`);
    return program;
  }

  #start(args: readonly string[]): Output {
    const { stdout, stderr, status } = runTool(this.#command, [...this.#options, ...args]);
    return { output: stdout + stderr, status };
  }
}
