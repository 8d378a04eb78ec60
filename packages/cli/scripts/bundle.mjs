// Builds dist/bundle.js and dist/bundle-for-plugins.js, which are the command and its packages as one script;
// dist/bundle.json, which lists the builds of those packages; and dist/bfsim.cjs, which starts them.
// docs/architecture.md says why.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packages, root } from "../../../scripts/workspace.mjs";

/** What plugins are written with. An outside plugin and the command must meet the same copies of these. */
const SHARED = /^@bfsim\/(behaviour|bfloat16\/softfloat|lanes|registry|state)(\/|$)/;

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

/** Modules of Node that take milliseconds to load, and that a library imports for what bfsim seldom or never does. */
const STAND_INS = [
  // For a kind of subcommand that bfsim has none of.
  { importer: /[\\/]commander[\\/]/, path: "node:child_process", contents: "" },
  // For errors.
  {
    importer: /[\\/]import-meta-resolve[\\/]/,
    path: "node:v8",
    contents: 'export default { get startupSnapshot() { return require("node:v8").startupSnapshot; } };',
  },
  {
    importer: /[\\/]import-meta-resolve[\\/]/,
    path: "node:assert",
    contents: 'export default { ok(value, message) { if (!value) require("node:assert").ok(value, message); } };',
  },
];

const adapting = {
  name: "adapting",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path, importer, namespace }) => {
      const standIn =
        namespace === "file" && STAND_INS.find((each) => each.path === path && each.importer.test(importer));
      return standIn ? { path, namespace: "stand-in", pluginData: standIn.contents } : null;
    });
    onLoad({ filter: /./, namespace: "stand-in" }, ({ pluginData }) => ({ contents: pluginData }));
    // A script with cached bytecode cannot import, so the launcher imports plugins for it.
    onLoad({ filter: /core[\\/]src[\\/]node\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/\bimport\((?!")/g, "importModule("),
      loader: "ts",
    }));
  },
};

/** The licence of each library among the inputs, as ASCII. */
function licencesOf(inputs) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = Array.from(folders, (folder) => {
    const file = readdirSync(folder).findLast((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence to put in the bundle`);
    return `Includes ${folder.split("node_modules/").at(-1)}.\n\n${readFileSync(join(folder, file), "utf8")}`;
  });
  return notices
    .join("\n")
    .replaceAll("*/", "* /")
    .replaceAll("©", "(c)")
    .replace(/[^\n -~]/g, " ");
}

const forNode = { bundle: true, platform: "node", format: "cjs", target: "es2023" };

/** Writes a bundle without the imports that `leftOut` matches, and gives those. */
async function writeBundle(file, leftOut) {
  const found = new Set();
  const leavingOut = {
    name: "leaving-out",
    setup({ onResolve }) {
      onResolve({ filter: leftOut }, ({ path }) => {
        found.add(path);
        return { path, external: true };
      });
    },
  };
  const { outputFiles, metafile } = await build({
    ...forNode,
    entryPoints: ["src/bundle/entry.ts"],
    tsconfig: join(root, "tsconfig.json"),
    minify: true,
    write: false,
    metafile: true,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "importMetaUrl" },
    external: ["@humanwhocodes/momoa", "picocolors"],
    plugins: [leavingOut, adapting],
  });
  const code = `(function (module, require, importMetaUrl, importModule) {${outputFiles[0].text}})`;
  const script = `/* ${licencesOf(metafile.inputs)}*/\n${code}\n`;
  if (Buffer.byteLength(script) > script.length) throw new Error("the bundle must be ASCII, as it is read as Latin-1");
  writeFileSync(file, `${script}// ${createHash("sha256").update(script).digest("hex").slice(0, 16)}\n`);
  return [...found].sort();
}

await writeBundle("dist/bundle.js", /^import-meta-resolve$/);
const shared = await writeBundle("dist/bundle-for-plugins.js", SHARED);
writeFileSync(
  "dist/shared.js",
  `${shared.map((specifier, index) => `import * as m${index} from "${specifier}";\n`).join("")}
export default new Map([${shared.map((specifier, index) => `["${specifier}", m${index}]`).join(", ")}]);\n`,
);
writeFileSync("dist/bundle.json", JSON.stringify(buildsUnder("@bfsim/cli")));

await build({ ...forNode, entryPoints: ["src/bfsim.ts"], outfile: "dist/bfsim.cjs", external: ["./index.js"] });
// Scripts may start the command by this name too.
writeFileSync(
  "dist/bfsim.js",
  '#!/usr/bin/env node\nimport { createRequire } from "node:module";\ncreateRequire(import.meta.url)("./bfsim.cjs");\n',
  { mode: 0o755 },
);

// The first start saves the bytecode.
for (const args of [["--version"], ["exec", "--help"]])
  execFileSync(process.execPath, ["dist/bfsim.cjs", "--no-discover", ...args]);
