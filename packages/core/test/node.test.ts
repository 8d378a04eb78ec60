import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { builtInPlugins, Machine } from "@bfsim/core";
import * as node from "@bfsim/core/node";
import { expect, onTestFinished, test } from "vitest";

const { loadPlugins } = node;

/** A plugin as another copy of the registry would have made it, with one word that adds 1 to X0. */
function pluginSource(name, word, interfaceVersion = 1) {
  return `export default { name: "${name}", interfaceVersion: ${interfaceVersion}, features: [], instructions: [{
    mnemonic: "op${word}", syntax: "op${word}", encoding: "${word.toString(2).padStart(32, "0")}",
    mask: 0xffffffff, value: ${word}, requires: { features: [], mode: { nonStreaming: true, streaming: true } },
    bind: (_, cpu) => { const x0 = cpu.writeX(0); return () => { cpu.words[x0]++; }; },
  }] };`;
}

function packageOf(name, source, folder = `node_modules/${name}`) {
  return {
    [`${folder}/package.json`]: { name, type: "module", exports: { ".": { import: "./lib/plugin.js" } } },
    [`${folder}/lib/plugin.js`]: source,
  };
}

function project(files) {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), "bfsim-")));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), typeof contents === "string" ? contents : JSON.stringify(contents));
  }
  return directory;
}

const added = ({ plugins }) => plugins.slice(builtInPlugins.length).map(({ name }) => name);

test("exports", () => {
  expect(Object.keys(node)).toEqual(["loadPlugins"]);
});

test("finds the project's plugins from a folder within it, and they run", async () => {
  const directory = project({
    "package.json": {
      dependencies: { "bfsim-plugin-a": "1", "not-a-bfsim-plugin-x": "1" },
      devDependencies: { "@acme/bfsim-plugin-b": "1" },
      optionalDependencies: { "bfsim-plugin-absent": "1" },
    },
    "src/kernel.s": "",
    ...packageOf("bfsim-plugin-a", pluginSource("bfsim-plugin-a", 0x0200_0001)),
    ...packageOf("@acme/bfsim-plugin-b", pluginSource("@acme/bfsim-plugin-b", 0x0200_0002)),
    ...packageOf("bfsim-plugin-unlisted", "throw new Error('loaded')"),
  });
  const loaded = await loadPlugins({ directory: join(directory, "src") });
  expect(added(loaded)).toEqual(["@acme/bfsim-plugin-b", "bfsim-plugin-a"]);
  expect(loaded.files.get("bfsim-plugin-a")).toBe(join(directory, "node_modules/bfsim-plugin-a/lib/plugin.js"));
  const machine = new Machine({ plugins: loaded.plugins });
  machine.run([0x0200_0001, 0x0200_0002]);
  expect(machine.state.get("x0")).toBe(2n);
  expect((await loadPlugins({ directory, discover: false })).plugins).toBe(builtInPlugins);
});

test("adds a file, a folder and a package by name", async () => {
  const directory = project({
    "package.json": {},
    "one.mjs": pluginSource("one", 0x0200_0001),
    ...packageOf("two", pluginSource("two", 0x0200_0002), "vendor/two"),
    ...packageOf("three", pluginSource("three", 0x0200_0003)),
    "four/package.json": { type: "module", main: "main.js" },
    "four/main.js": pluginSource("four", 0x0200_0004),
  });
  const loaded = await loadPlugins({ directory, add: ["one.mjs", "./vendor/two", "three", "./four"] });
  expect(added(loaded)).toEqual(["one", "two", "three", "four"]);
});

test("reports every failure under its plugin's name", async () => {
  const names = ["absent", "empty", "future", "other", "throws"].map((name) => `bfsim-plugin-${name}`);
  const directory = project({
    "package.json": { dependencies: Object.fromEntries(names.map((name) => [name, "1"])) },
    ...packageOf(names[1], "export const plugin = 1;"),
    ...packageOf(names[2], pluginSource(names[2], 0x0200_0001, 99)),
    ...packageOf(names[3], "export default 42;"),
    ...packageOf(names[4], "throw new Error('out of order');"),
  });
  const error = await loadPlugins({ directory, add: ["./gone.js"] }).catch((thrown) => thrown);
  expect(error.name).toBe("PluginError");
  expect(error.message.split("\n")).toEqual(
    [
      /bfsim-plugin-absent: .*package.json depends on it, but it is not installed/,
      /bfsim-plugin-empty: .*no default export/,
      /bfsim-plugin-future: .*version 99/,
      /bfsim-plugin-other: not a plugin/,
      /bfsim-plugin-throws: out of order/,
      /gone.js: there is no /,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test("an overlap names both plugins", async () => {
  const directory = project({ "package.json": {}, "greedy.mjs": pluginSource("greedy", 0x6502_0020) });
  await expect(loadPlugins({ directory, add: ["greedy.mjs"] })).rejects.toThrow(
    /of greedy overlaps "bfadd .*" of @bfsim\/plugin-sve-unpredicated/,
  );
});

test("a broken package.json is named", async () => {
  await expect(loadPlugins({ directory: project({ "package.json": "{" }) })).rejects.toThrow(
    /cannot look for plugins in .*package.json/,
  );
});
