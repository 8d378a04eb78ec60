// Lists the BF16 tensors of a safetensors file: node examples/safetensors.mjs examples/safetensors-sample.safetensors
import { readFileSync } from "node:fs";
import { BFloat16Array, dot } from "@bfsim/bfloat16";

/** A file is the length of a JSON header, the header, and the tensors' bytes, which need not be aligned. */
function readTensors(file) {
  const dataStart = file.length < 8 ? Number.POSITIVE_INFINITY : 8 + Number(file.readBigUInt64LE(0));
  if (dataStart > file.length) throw new Error("the file ends within its header");
  const { __metadata__, ...header } = JSON.parse(file.toString("utf8", 8, dataStart));
  return Object.entries(header).map(([name, { dtype, shape, data_offsets: offsets }]) => {
    const [begin, end] = offsets.map((offset) => dataStart + offset);
    if (end > file.length) throw new Error(`the file ends within ${name}`);
    return { name, dtype, shape, bytes: file.subarray(begin, end) };
  });
}

const [path] = process.argv.slice(2);
if (path === undefined) {
  console.error("usage: node safetensors.mjs FILE");
  process.exit(2);
}
try {
  for (const { name, dtype, shape, bytes } of readTensors(readFileSync(path))) {
    const title = `${name}: ${dtype} [${shape.join(", ")}]`;
    if (dtype !== "BF16") {
      console.log(title);
      continue;
    }
    const weights = BFloat16Array.viewOf(bytes);
    console.log(`${title}, norm ${Math.sqrt(dot(weights, weights)).toPrecision(4)},`, weights.subarray(0, 6));
  }
} catch (error) {
  console.error(`${path}: ${error.message}`);
  process.exitCode = 1;
}
