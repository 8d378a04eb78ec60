import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";

const root = fileURLToPath(new URL("../../..", import.meta.url));

function runExample(...files) {
  const options = { absWorkingDir: root, bundle: true, platform: "node", format: "cjs", write: false };
  const [{ text }] = buildSync({
    ...options,
    entryPoints: ["examples/safetensors.mjs"],
    tsconfig: "tsconfig.json",
  }).outputFiles;
  const env = { ...process.env, FORCE_COLOR: "0" };
  return spawnSync(process.execPath, ["-", ...files], { cwd: root, env, input: text, encoding: "utf8" });
}

function scratchPath(name) {
  const folder = mkdtempSync(join(tmpdir(), "bfloat16-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

test("the example reads tensors at odd offsets, and writes them back scaled", () => {
  const [sample, copy] = ["examples/safetensors-sample.safetensors", scratchPath("copy")];
  expect(runExample(sample, copy).stdout.split("\n")).toEqual([
    "mask: U8 [3]",
    "weight: BF16 [2, 3]",
    "  norm 4.140, from -2.5 to 3.140625",
    "  bfdot: 0 ulps off",
    "  bfmla: 0 ulps off",
    "bias: BF16 [2]",
    "  norm 5.000, from -4 to 3",
    "  bfdot: 0 ulps off",
    "  bfmla: 0 ulps off",
    "",
  ]);
  // The bias ends the file, and is now 0.6 and −0.8.
  expect(readFileSync(copy).subarray(-4).toString("hex")).toBe("1a3f4dbf");
  expect(runExample(sample, copy)).toMatchObject({ status: 1, stderr: expect.stringContaining("already exists") });
});

test("the example's figures are right for 4096 × 4096 weights", () => {
  // Each weight is 41 ÷ 2048, so the norm and each row's sum are 82, which binary32 holds along with every partial sum.
  // A bfloat16 sum stops growing at 8, where the weight is under half an ulp. From 8 to 82 is 3 × 128 + 36 ulps.
  const data = Buffer.alloc(2 * 4096 * 4096, "a43c", "hex");
  const header = Buffer.from(
    JSON.stringify({ w: { dtype: "BF16", shape: [4096, 4096], data_offsets: [0, data.length] } }),
  );
  const length = Buffer.alloc(8);
  length.writeUInt32LE(header.length);
  const path = scratchPath("large");
  writeFileSync(path, Buffer.concat([length, header, data]));
  expect(runExample(path).stdout.split("\n")).toEqual([
    "w: BF16 [4096, 4096]",
    `  norm 82.00, from ${41 / 2048} to ${41 / 2048}`,
    "  bfdot: 0 ulps off",
    "  bfmla: 420 ulps off",
    "",
  ]);
});

test("the example refuses another kind of file", () => {
  expect(runExample("LICENSE")).toMatchObject({ status: 1, stderr: "LICENSE: the file ends within its header\n" });
});
