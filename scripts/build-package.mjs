// Builds the package in the current folder: tsc writes the declarations, and esbuild one file for
// each export. Node loads one file a package several times faster than one a module, and the
// private packages, being no dependencies, are built into the packages that use them.
// Exports share their common code in further files, but for the sources that are given as arguments. Each of those
// gets its own copy, so it must share no state or class with the others.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { pruneDeclarations } from "./declarations.mjs";
import { buildOnDemand, importingOnDemand, ON_DEMAND } from "./on-demand.mjs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const { exports = {}, imports = {}, bin = {}, dependencies = {} } = manifest;
const outputs = [...Object.values(exports).map((target) => target.default), ...Object.values(bin)];

rmSync("dist", { recursive: true, force: true });
try {
  execSync("tsc", { stdio: "inherit" });
} catch {
  process.exit(1);
}
const problems = manifest.private ? [] : pruneDeclarations(manifest);
if (problems.length > 0) {
  console.error(problems.join("\n"));
  process.exit(1);
}

const entries = outputs
  .filter((path) => path.endsWith(".js"))
  .map((path) => path.replace(/^(\.\/)?dist\//, "src/").replace(/\.js$/, ".ts"));
const whole = process.argv.slice(2);

/** An export that is built on the main one imports it, which spares them a further file. */
const keepingMain = {
  name: "keeping-main",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/index\.js$/ }, ({ path, resolveDir }) =>
      resolveDir === resolve("src") ? { path, external: true } : null,
    );
  },
};

const options = {
  bundle: true,
  platform: "neutral",
  target: "es2023",
  sourcemap: true,
  external: ["node:*", ...Object.keys(dependencies)],
};
const hasOnDemand = ON_DEMAND in imports;
const plugins = hasOnDemand ? [keepingMain, importingOnDemand] : [keepingMain];
for (const entryPoints of [entries.filter((entry) => !whole.includes(entry)), ...whole.map((entry) => [entry])]) {
  await build({ ...options, entryPoints, outdir: "dist", splitting: true, format: "esm", plugins });
}
if (hasOnDemand) await buildOnDemand(options, [keepingMain]);

// By this the command tells whether the package that is installed is the one in its bundle.
const code = readdirSync("dist").filter((file) => file.endsWith(".js"));
const hash = code.sort().reduce((sum, file) => sum.update(readFileSync(`dist/${file}`)), createHash("sha256"));
writeFileSync("dist/build-id", hash.digest("hex"));
