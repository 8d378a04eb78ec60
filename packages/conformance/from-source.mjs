// Runs src/NAME.ts, and the packages that it imports, straight from their source: node from-source.mjs NAME [ARGUMENT…]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const [name] = process.argv.splice(2, 1);
const entry = new URL(`src/${name}.ts`, import.meta.url);
const folder = mkdtempSync(join(tmpdir(), "bfsim-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const outfile = join(folder, `${name}.mjs`);

await build({
  entryPoints: [fileURLToPath(entry)],
  tsconfig: fileURLToPath(new URL("../../tsconfig.json", import.meta.url)),
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  define: { "import.meta.url": JSON.stringify(entry.href) },
  banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
}).catch(() => process.exit(1));
await import(pathToFileURL(outfile).href);
