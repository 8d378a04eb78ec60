// Records what a release promises, from a built checkout of it. Usage: node compatibility/record.mjs CHECKOUT NAME
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { root } from "../scripts/workspace.mjs";
import { exportLines, flagLines } from "./surface.mjs";
import { invoke, outcomeOf, USES } from "./uses.mjs";

if (process.argv.length !== 4) {
  console.error("usage: node compatibility/record.mjs CHECKOUT NAME");
  process.exit(2);
}
const checkout = resolve(process.argv[2]);
const folder = join(root, "compatibility/releases", process.argv[3]);
const load = (path) => import(pathToFileURL(join(checkout, path)));
const read = (path) => readFileSync(join(checkout, path), "utf8");
const tracked = (pattern) =>
  execFileSync("git", ["ls-files", pattern], { cwd: checkout, encoding: "utf8" }).trimEnd().split("\n");

function save(file, value) {
  const text = typeof value === "string" ? value : `${JSON.stringify(value, null, 1)}\n`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, file), file.endsWith(".gz") ? gzipSync(text, { level: 9 }) : text);
}

const { published } = await load("scripts/workspace.mjs");
const { main } = await load("packages/cli/dist/index.js");
const core = await load("packages/core/dist/index.js");

const exported = {};
const declarations = { entries: {}, files: {} };
for (const { folder, manifest } of published) {
  for (const [subpath, { types, default: code }] of Object.entries(manifest.exports)) {
    const specifier = manifest.name + subpath.slice(1);
    exported[specifier] = exportLines(await load(join(folder, code)));
    declarations.entries[specifier] = `${folder}/${types.slice(2)}`;
  }
  for (const file of readdirSync(join(checkout, folder, "dist"), { recursive: true })) {
    const path = `${folder}/dist/${file.replaceAll("\\", "/")}`;
    if (file.endsWith(".d.ts")) declarations.files[path] = read(path).replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, "");
  }
}
save("exports.json", exported);
save("declarations.json.gz", declarations);

save("flags.json", await flagLines(async (command) => (await invoke(main, [...command, "--help"])).stdout));
const outcomes = [];
for (const use of USES) outcomes.push(JSON.stringify({ use, outcome: await outcomeOf(main, use) }));
save("uses.jsonl", `${outcomes.join("\n")}\n`);

const blocksOf = (page) => read(page).match(/^( *)```(js|sh|console)\n[\s\S]*?^\1```$/gm) ?? [];
save("samples.json.gz", {
  pages: Object.fromEntries(tracked("*.md").map((page) => [page, `${blocksOf(page).join("\n")}\n`])),
  examples: Object.fromEntries(tracked("examples").map((path) => [path, readFileSync(join(checkout, path), "base64")])),
});

const draws = [
  "--count 1 --vl 128 --svl 128",
  "--bfloat16 --count 1 --seed 2 --vl 256 --svl 256",
  ...["neoverse-v1", "apple-m4", "apple-m5"].map((cpu) => `--bfloat16 --count 1 --vl 128 --svl 128 --cpu ${cpu}`),
  "bfadd bfdot bfmmla bfmopa compact --count 8 --vl 128 --svl 128 --wrong-modes",
];
let cases = "";
for (const options of draws) cases += (await invoke(main, ["vectors", ...options.split(" ")])).stdout;
save("cases.jsonl.gz", cases);

const registry = core.registryOf();
const formsByPlugin = Object.fromEntries(core.builtInPlugins.map(({ name }) => [name, {}]));
for (const word of new Set(cases.split("\n").flatMap((line) => (line ? JSON.parse(line).code : [])))) {
  const decoded = registry.decode(Number(word));
  if (decoded) formsByPlugin[decoded.plugin.name][word] = registry.print(Number(word));
}
save("words.json.gz", formsByPlugin);
const words = Object.values(formsByPlugin).flatMap(Object.keys);
save("operands.json.gz", Object.fromEntries(words.map((word) => [word, registry.decode(Number(word)).operands])));

const machine = new core.Machine({ vl: 256, svl: 128, state: { sm: true, za: true, "mem[0x1000]": "803f0040" } });
const numbered = (count, entry) => Array.from({ length: count }, (_, n) => entry(n));
machine.state.assign({
  ...{ sp: 0x8000, pc: 0x400000, nzcv: 0x60000000, fpcr: 0x1c02000, fpsr: 0x11, fpmr: 9, tpidr2_el0: 0x2000 },
  ...Object.fromEntries([
    ...numbered(31, (n) => [`x${n}`, -1 - n]),
    ...numbered(32, (n) => [`z${n}.h`, [n + 0.5, "0x7f81", -0.1]]),
    ...numbered(16, (n) => [`p${n}.b`, [1, n & 1, 0]]),
    ...numbered(16, (n) => [`za[${n}].s`, [n, "-inf"]]),
  ]),
});
save("state.json", machine.state.toJSON());

// As npm installs a plugin that needs the versions of this release.
const entryPoints = [join(checkout, "examples/bfsim-plugin-relu/index.js")];
const bundling = { entryPoints, bundle: true, format: "esm", tsconfigRaw: {}, absWorkingDir: checkout, write: false };
save("plugin-with-own-copies.js.gz", buildSync(bundling).outputFiles[0].text);
