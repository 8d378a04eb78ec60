// Builds a package's src/on-demand.ts, whose `load` gives code that a short run never needs. docs/architecture.md says
// why. The package's `imports` choose between dist/on-demand.js, which is that module as it is, and
// dist/on-demand.node.js, which reads dist/on-demand.cjs when it is called.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

export const ON_DEMAND = "#on-demand";

/** Leaves the module out of the package's other files. */
export const importingOnDemand = {
  name: "importing-on-demand",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/on-demand\.js$/ }, () => ({ path: ON_DEMAND, external: true }));
  },
};

/** `plugins` are for the module as it is. */
export async function buildOnDemand(options, plugins) {
  const common = { ...options, entryPoints: ["src/on-demand.ts"] };
  await build({ ...common, format: "esm", outfile: "dist/on-demand.js", plugins });

  // It is handed its imports. Node's `require` might find other copies, since it passes by a loader's hooks.
  const { metafile } = await build({
    ...common,
    format: "cjs",
    outfile: "dist/on-demand.cjs",
    banner: { js: '"use strict"; module.exports = function (module, require) {' },
    footer: { js: "return module.exports; };" },
    metafile: true,
  });
  const specifiers = [...new Set(metafile.outputs["dist/on-demand.cjs"].imports.map(({ path }) => path))];
  writeFileSync(
    "dist/on-demand.node.js",
    `${specifiers.map((specifier, index) => `import * as m${index} from "${specifier}";\n`).join("")}
let loaded;

export function load() {
  if (loaded) return loaded;
  const imports = { ${specifiers.map((specifier, index) => `"${specifier}": m${index}`).join(", ")} };
  const require = process.getBuiltinModule("module").createRequire(import.meta.url);
  loaded = require("./on-demand.cjs")({}, (specifier) => imports[specifier]).load();
  return loaded;
}
`,
  );
}
