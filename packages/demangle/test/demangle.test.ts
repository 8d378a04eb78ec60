import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as anywhere from "@bfsim/demangle";
import * as node from "@bfsim/demangle/node";
import { expect, test } from "vitest";

// The right-hand sides are llvm-cxxfilt's.
test.each([
  ["_ZN7kernels5shiftEl", "kernels::shift(long)"],
  ["_Z1fPKu6__bf16", "f(__bf16 const*)"],
  ["_Z1fu14__SVBfloat16_t", "f(__SVBfloat16_t)"],
  ["_start", "_start"],
  ["_Z9x", "_Z9x"],
])("%s is %s", (name, plain) => {
  expect(node.demangle(name)).toBe(plain);
});

test("it can be loaded from bytes", async () => {
  const wasm = readFileSync(createRequire(import.meta.url).resolve("gecko-profiler-demangle/index_bg.wasm"));
  expect((await anywhere.loadDemangler(wasm))("_Znwm")).toBe("operator new(unsigned long)");
});
