import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { programsFolder, runProgram } from "../src/programs/expected.js";

// The C files beside them, as clang 22 (-Os, and -O2 for the intrinsics) and GCC 12 (-O2) compile them with
// -march=armv9-a+bf16 -ffreestanding -fno-math-errno. The outputs are QEMU 11.1's, at 128, 512 and 2048 bits.
test.each([
  ["plain.clang.s", ["2ee4ce1d93f0411e", "2ee4ce1d93f0411e", "2ee4ce1d93f0411e"]],
  ["plain.gcc.s", ["2ee4ce1d93f0411e", "2ee4ce1d93f0411e", "2ee4ce1d93f0411e"]],
  ["intrinsics.clang.s", ["e7bd2f4aed782de5", "e89db94aee3727d1", "e6ee1e4aecc874c7"]],
])("%s prints QEMU's output", (file, outputs) => {
  const source = readFileSync(new URL(`layers/${file}`, programsFolder), "utf8");
  expect([128, 512, 2048].map((bits) => runProgram(source, bits, file))).toEqual(
    outputs.map((output) => ({ status: 0, output: `${output}\n` })),
  );
});
