import { readFileSync } from "node:fs";
import { join } from "node:path";
import { hex } from "@bfsim/state/internal";
import { runTool } from "../tool.js";
import type { Platform } from "./generate.js";
import { ORIGIN, type Verdict } from "./verdict.js";

const TRIPLES = { elf: "aarch64", apple: "arm64-apple-macos11" };

/** What llvm-mc makes of a source, and lld of any relocations that it leaves. Their files go in `folder`. */
export function theirVerdict(source: string, platform: Platform, folder: string): Verdict {
  const [object, binary] = ["source.o", "source.bin"].map((name) => join(folder, name));
  const run = (command: string, args: string[], input = ""): Verdict | undefined => {
    const { status, stderr } = runTool(command, args, input);
    return status === 0 ? undefined : { error: stderr.match(/error: .*/g)?.join("\n") ?? `${command} crashed` };
  };
  const extract = (): Verdict | undefined => {
    if (platform === "apple") return run("llvm-objcopy-22", [`--dump-section=__TEXT,__text=${binary}`, object]);
    if (!readFileSync(object).includes(".rela")) return run("llvm-objcopy-22", ["-O", "binary", object, binary]);
    return run("ld.lld-22", ["--oformat=binary", "--no-relax", `-Ttext=${hex(ORIGIN)}`, object, "-o", binary]);
  };
  const options = [`-triple=${TRIPLES[platform]}`, "-mattr=+all", "-filetype=obj", "-o", object];
  // `runTool` writes its input as Latin-1, so each byte of the UTF-8 is passed as one character.
  const input = Buffer.from(source).toString("latin1");
  return (
    run(process.env.LLVM_MC ?? "llvm-mc-22", options, input) ?? extract() ?? { bytes: readFileSync(binary, "hex") }
  );
}
