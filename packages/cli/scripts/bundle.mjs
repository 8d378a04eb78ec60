// Builds dist/bundle.js, which is the command and all its packages as one script; dist/bundle.json, which lists the
// builds of those packages; and dist/bfsim.cjs, which starts it. docs/architecture.md says why.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packages, root } from "../../../scripts/workspace.mjs";

const byName = new Map(packages.map((entry) => [entry.manifest.name, entry]));

/** Each package that this one needs, once, under the first that depends on it. */
function buildsUnder(dependent, seen = new Set()) {
  const names = Object.keys(byName.get(dependent).manifest.dependencies ?? {}).filter(
    (name) => byName.has(name) && !seen.has(name),
  );
  for (const name of names) seen.add(name);
  return names.map((name) => ({
    name,
    buildId: readFileSync(join(byName.get(name).directory, "dist/build-id"), "utf8"),
    dependencies: buildsUnder(name, seen),
  }));
}

function replacing(texts) {
  return {
    name: "replacing",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ path }) => (texts.has(path) ? { path, namespace: "text" } : null));
      onLoad({ filter: /./, namespace: "text" }, ({ path }) => ({ contents: texts.get(path), resolveDir: root }));
    },
  };
}

const replacements = new Map([
  // The tests have checked every built-in declaration, and the bundle meets no others.
  ["./declaration-checks.js", "export function checkBehaviour() {} export function checkFields() {}"],
  // Commander loads this, and with it the network's modules, for a kind of subcommand that bfsim has none of.
  ["node:child_process", ""],
]);

const forNode = { bundle: true, platform: "node", format: "cjs", target: "es2023" };

const { outputFiles } = await build({
  ...forNode,
  entryPoints: ["src/bundle/entry.ts"],
  tsconfig: join(root, "tsconfig.json"),
  minify: true,
  write: false,
  // A script with cached bytecode cannot import. It never has to, since it is not used with outside plugins.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "importMetaUrl" },
  external: ["@humanwhocodes/momoa", "import-meta-resolve", "picocolors"],
  plugins: [replacing(replacements)],
});

const licence = readFileSync("node_modules/commander/LICENSE", "utf8");
const demanglerLicence = readFileSync("node_modules/gecko-profiler-demangle/LICENSE-MIT", "utf8");
const script = `/* Includes commander.\n\n${licence}\nIncludes part of gecko-profiler-demangle.\n\n${demanglerLicence}*/\n(function (module, require, importMetaUrl) {${outputFiles[0].text}})\n`;
if (Buffer.byteLength(script) > script.length) throw new Error("the bundle must be ASCII, as it is read as Latin-1");
writeFileSync("dist/bundle.js", `${script}// ${createHash("sha256").update(script).digest("hex").slice(0, 16)}\n`);
writeFileSync("dist/bundle.json", JSON.stringify(buildsUnder("@bfsim/cli")));

await build({ ...forNode, entryPoints: ["src/bfsim.ts"], outfile: "dist/bfsim.cjs", external: ["./index.js"] });
// Scripts may start the command by this name too.
writeFileSync(
  "dist/bfsim.js",
  '#!/usr/bin/env node\nimport { createRequire } from "node:module";\ncreateRequire(import.meta.url)("./bfsim.cjs");\n',
  { mode: 0o755 },
);

// The first start saves the bytecode.
execFileSync(process.execPath, ["dist/bfsim.cjs", "--no-discover", "--version"]);
