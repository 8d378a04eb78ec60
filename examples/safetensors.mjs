// Describes the BF16 tensors of a safetensors file, and writes a COPY in which each has a norm of 1, if one is named.
// node examples/safetensors.mjs examples/safetensors-sample.safetensors [COPY]
import { readFileSync, writeFileSync } from "node:fs";
import { BFloat16Array, compareArrays, exactNorm, extremes, matmul, mulArrayBy, narrow } from "@bfsim/bfloat16/numbers";

const [path, copy] = process.argv.slice(2);
try {
  if (path === undefined) throw new Error("node safetensors.mjs FILE [COPY]");
  // A file is the length of a JSON header, the header, and the tensors' bytes, which need not be aligned.
  const file = readFileSync(path);
  const start = 8 + (file.length < 8 ? 0 : Number(file.readBigUInt64LE(0)));
  if (start > file.length) throw new Error("the file ends within its header");
  const { __metadata__, ...tensors } = JSON.parse(file.toString("utf8", 8, start));
  for (const [name, { dtype, shape, data_offsets: offsets }] of Object.entries(tensors)) {
    if (start + offsets[1] > file.length) throw new Error(`the file ends within ${name}`);
    console.log(`${name}: ${dtype} [${shape.join(", ")}]`);
    if (dtype !== "BF16") continue;
    const weights = BFloat16Array.viewOf(file.subarray(start + offsets[0], start + offsets[1]));
    const [norm, { min, max }] = [exactNorm(weights), extremes(weights)];
    console.log(`  norm ${norm.toPrecision(4)}, from ${min} to ${max}`);
    // Multiply by a vector of ones as each instruction would, and compare with the exact product.
    const k = shape.at(-1) || 1;
    const [ones, size] = [new BFloat16Array(k).fill(1), { m: weights.length / k, k, n: 1 }];
    const times = (accumulate) => narrow(matmul(weights, ones, { ...size, accumulate }));
    const exact = times("exact");
    for (const way of ["bfdot", "bfmla"]) console.log(`  ${way}: ${compareArrays(times(way), exact).worst} ulps off`);
    if (norm > 0 && norm < Infinity) mulArrayBy(weights, 1 / norm, weights);
  }
  if (copy !== undefined) writeFileSync(copy, file, { flag: "wx" });
} catch (error) {
  console.error(`${path ?? "usage"}: ${error.message}`);
  process.exitCode = path === undefined ? 2 : 1;
}
