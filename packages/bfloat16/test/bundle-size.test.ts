import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test("a bundle of fromNumber and toNumber alone is under 2 KB gzipped", async () => {
  const folder = mkdtempSync(join(tmpdir(), "bfloat16-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // The package is published with its modules joined, where only pure top levels can be shaken out.
  await build({
    entryPoints: ["index", "numbers", "math", "arm", "binary32", "softfloat"].map((name) => path(`../src/${name}.ts`)),
    tsconfig: path("../../../tsconfig.json"),
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2023",
  });
  const { outputFiles } = await build({
    stdin: { contents: 'export { fromNumber, toNumber } from "./index.js";', resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const [{ text }] = outputFiles;
  const { fromNumber, toNumber } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  expect(toNumber(fromNumber(0.1))).toBe(0.10009765625);
  expect(text).not.toMatch(/Proxy|WebAssembly|BigInt/);
  expect(gzipSync(text).length).toBeLessThan(2000);
});
