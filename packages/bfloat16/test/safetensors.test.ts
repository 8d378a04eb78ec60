import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../../..", import.meta.url));

function runExample(file) {
  const options = { absWorkingDir: root, bundle: true, platform: "node", format: "cjs", write: false };
  const [{ text }] = buildSync({
    ...options,
    entryPoints: ["examples/safetensors.mjs"],
    tsconfig: "tsconfig.json",
  }).outputFiles;
  const env = { ...process.env, FORCE_COLOR: "0" };
  return spawnSync(process.execPath, ["-", file], { cwd: root, env, input: text, encoding: "utf8" });
}

test("the example reads tensors at odd offsets", () => {
  expect(runExample("examples/safetensors-sample.safetensors").stdout.split("\n")).toEqual([
    "mask: U8 [3]",
    "weight: BF16 [2, 3], norm 4.140, BFloat16Array(6) [ 1.01, -2.5, 0.1, 0, 3.14, 5.9e-39 ]",
    "bias: BF16 [2], norm 5.000, BFloat16Array(2) [ 3, -4 ]",
    "",
  ]);
});

test("the example refuses another kind of file", () => {
  expect(runExample("LICENSE")).toMatchObject({ status: 1, stderr: "LICENSE: the file ends within its header\n" });
});
