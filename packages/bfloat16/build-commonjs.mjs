// Adds dist/cjs, for `require` on the versions of Node that cannot require an ES module. Each built file is converted
// on its own, so that the entry points go on sharing one BFloat16Array.
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const files = readdirSync("dist", { recursive: true });
await build({
  entryPoints: files.filter((file) => file.endsWith(".js")).map((file) => join("dist", file)),
  outdir: "dist/cjs",
  format: "cjs",
  platform: "node",
  target: "es2023",
});
for (const file of files.filter((name) => name.endsWith(".d.ts"))) cpSync(join("dist", file), join("dist/cjs", file));
// By this, Node and TypeScript take the code and the declarations beside it for CommonJS.
writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
