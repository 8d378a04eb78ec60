// The files that `bfsim new-plugin` writes.

/** What is released of bfsim's packages keeps working, so any version of them serves. */
const anyVersionOf = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [`@bfsim/${name}`, "*"]));

const manifest = (name: string): object => ({
  name,
  version: "0.1.0",
  description: "Instructions for bfsim",
  type: "module",
  exports: "./index.js",
  files: ["index.js"],
  scripts: { test: "node --test" },
  dependencies: anyVersionOf("behaviour", "registry"),
  devDependencies: anyVersionOf("cases", "core"),
});

const source = (name: string): string => `import { halvingAdd, set, z } from "@bfsim/behaviour";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";

// An invented instruction: each lane becomes the mean of two signed integers, rounded down.
const mean = defineInstruction({
  syntax: "mean <Zd>.s, <Zn>.s, <Zm>.s",
  encoding: "00000010 111 Zm:5 000000 Zn:5 Zd:5",
  requires: { features: ["sve|sme"], mode: modes.sve },
  behaviour: ({ Zd, Zn, Zm }) => set(z(Zd, "i32"), halvingAdd(z(Zn, "i32"), z(Zm, "i32"))),
});

export default definePlugin({ name: "${name}", instructions: [mean] });
`;

const TEST = `import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { checkCases, checkPlugin } from "@bfsim/cases/testing";
import { builtInPlugins } from "@bfsim/core";
import plugin from "./index.js";

test("each form is well declared, and its text assembles back", () => {
  assert.deepEqual(checkPlugin(plugin, { others: builtInPlugins }), []);
});

test("the cases give their results, both interpreted and compiled", () => {
  const cases = readFileSync(new URL("cases.jsonl", import.meta.url), "utf8");
  assert.deepEqual(checkCases([plugin, ...builtInPlugins], cases), []);
});
`;

const CASE = {
  text: "mean z0.s, z1.s, z2.s",
  code: ["0x02e20020"],
  state: {
    vl: 128,
    "z1.s": ["0x00000002", "0x00000001", "0xffffffff", "0x7fffffff"],
    "z2.s": ["0x00000004", "0x00000002", "0x00000000", "0x7fffffff"],
  },
  changes: { "z0.s": ["0x00000003", "0x00000001", "0xffffffff", "0x7fffffff"] },
};

const readme = (name: string): string => `# ${name}

Instructions for bfsim. They are declared in index.js. Each line of cases.jsonl is a test: a word, the registers before
it runs, and those that it changes.

\`\`\`sh
npm install   # not needed inside a project that has bfsim's packages
npm test
\`\`\`

\`bfsim --plugin PATH\` loads this folder. A project that depends on the package needs no option. The guide is
docs/plugins.md in bfsim's repository.
`;

/** The text of each file, by its name. */
export function pluginFiles(name: string): Record<string, string> {
  return {
    "package.json": `${JSON.stringify(manifest(name), undefined, 2)}\n`,
    "index.js": source(name),
    "index.test.js": TEST,
    "cases.jsonl": `${JSON.stringify(CASE)}\n`,
    "README.md": readme(name),
  };
}
