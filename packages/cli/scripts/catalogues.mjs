// Writes, for each built-in plugin, a module that stands in for it in the bundle. That module evaluates a file of the
// plugin only when a word or mnemonic needs an instruction that the file exports.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { packages, root } from "../../../scripts/workspace.mjs";

const CATALOGUE = JSON.stringify(join(root, "packages/registry/src/catalogue.ts"));

const plugins = packages.filter(({ manifest }) => manifest.name.startsWith("@bfsim/plugin-"));

const sourcesOf = ({ directory }) =>
  readdirSync(join(directory, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .sort()
    .map((file) => join(directory, "src", file));

/** Every file of every plugin, evaluated together so that an instruction is one object wherever it is exported. */
async function evaluateSources() {
  const modules = plugins
    .flatMap(sourcesOf)
    .map((file) => `[${JSON.stringify(file)}, require(${JSON.stringify(file)})]`);
  const contents = `
    export { registryOf } from "@bfsim/core";
    export { summaryOf } from ${CATALOGUE};
    export const modules = new Map([${modules}]);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root, loader: "ts" },
    tsconfig: join(root, "tsconfig.json"),
    bundle: true,
    format: "cjs",
    write: false,
  });
  const module = {};
  new Function("module", outputFiles[0].text)(module);
  return module.exports;
}

/** Cuts a plugin's instructions into the longest runs that its files export. The plugin itself gives any others. */
function runsOf(plugin, instructions, modules) {
  const whole = `require(${JSON.stringify(join(plugin.directory, "src/index.ts"))}).default.instructions`;
  const exported = sourcesOf(plugin)
    .flatMap((file) =>
      Object.entries(modules.get(file)).map(([name, value]) => ({
        expression: `require(${JSON.stringify(file)}).${name}`,
        forms: [value].flat(Number.POSITIVE_INFINITY),
      })),
    )
    .filter(({ forms }) => forms.length > 0)
    .sort((one, other) => other.forms.length - one.forms.length);
  const runs = [];
  for (let at = 0; at < instructions.length; at += runs.at(-1).forms.length) {
    const run = exported.find(({ forms }) => forms.every((form, index) => form === instructions[at + index]));
    runs.push(run ?? { expression: `${whole}[${at}]`, forms: [instructions[at]] });
  }
  return runs;
}

/** The text of each stand-in, by the name of its plugin. Throws if the plugins cannot be registered together. */
export async function standIns() {
  const { registryOf, summaryOf, modules } = await evaluateSources();
  const texts = new Map();
  for (const { instructions, ...header } of registryOf().plugins) {
    const plugin = plugins.find(({ manifest }) => manifest.name === header.name);
    const words = [];
    const entries = runsOf(plugin, instructions, modules).map(({ forms, expression }) => {
      const { mnemonics, patterns } = summaryOf(forms);
      return `{
        mnemonics: ${JSON.stringify(mnemonics)},
        patterns: words.subarray(${words.length}, ${words.push(...patterns)}),
        define: () => ${expression},
      }`;
    });
    const base64 = Buffer.from(Int32Array.from(words).buffer).toString("base64");
    texts.set(
      header.name,
      `import { cataloguedPlugin } from ${CATALOGUE};
      const words = new Int32Array(${words.length});
      Buffer.from(words.buffer).write("${base64}", "base64");
      export default cataloguedPlugin(${JSON.stringify(header)}, [${entries}]);`,
    );
  }
  return texts;
}
