import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { entryPoints, packages, published, root } from "../workspace.mjs";
import { evaluate, install, run, tool } from "./commands.mjs";

const example = packages.find(({ manifest }) => manifest.name === "bfsim-plugin-relu");
const packed = [...published, example].map(({ manifest }) => manifest);

function tarballOf(scratch, { name, version }) {
  return join(scratch, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);
}

export async function pack(scratch) {
  const filters = packed.map(({ name }) => `--filter=${name}`);
  await run(root, "pnpm", "--recursive", ...filters, "pack", "--pack-destination", scratch);
}

export async function checkTarball(scratch, manifest) {
  const tarball = tarballOf(scratch, manifest);
  const files = (await run(scratch, "tar", "tzf", tarball)).split("\n").map((path) => path.replace("package/", "./"));
  const targets = Object.values(manifest.exports).flatMap(({ types, default: code }) => [types, code, `${code}.map`]);
  const missing = ["./README.md", "./LICENSE", ...targets].filter((file) => !files.includes(file));
  const profile = manifest.exports["."]?.require ? "strict" : "esm-only";
  await Promise.all([
    run(scratch, tool("publint"), "run", tarball, "--strict"),
    run(scratch, tool("attw"), tarball, "--profile", profile, "--no-definitely-typed"),
  ]);
  assert.deepEqual(missing, [], `it lacks ${missing.join(", ")}`);
  assert.ok(!files.some((file) => file.endsWith(".cache")), "it has bytecode for this machine's Node");
}

export async function checkBFloat16Alone(scratch) {
  const manifest = packed.find(({ name }) => name === "@bfsim/bfloat16");
  const project = await install(join(scratch, "alone"), tarballOf(scratch, manifest));
  const installed = (folder) => readdirSync(join(project, folder)).filter((name) => !name.startsWith("."));
  assert.deepEqual([installed("node_modules"), installed("node_modules/@bfsim")], [["@bfsim"], ["bfloat16"]]);
  const code = `import { addArrays, BFloat16Array, widen } from "@bfsim/bfloat16";
    const ones = new BFloat16Array(4096).fill(1);
    console.log(widen(addArrays(ones, ones))[4095]);`;
  assert.equal(await evaluate(project, code), "2\n");
}

export async function installAll(scratch) {
  await install(join(scratch, "all"), ...packed.map((manifest) => tarballOf(scratch, manifest)));
}

/** The README's example must print in this project what it prints in the checkout. */
export async function checkExample(project, examples) {
  const args = (folder) => ["run", join(folder, "six.s"), "--state", join(folder, "six.json")];
  const expected = await run(root, process.execPath, "packages/cli/dist/bfsim.cjs", ...args("examples"));
  assert.match(expected, /^z6\.h.* 1 +4 +9 +16 +25 +36 +49 +64$/m);
  assert.equal(await run(project, "node_modules/.bin/bfsim", ...args(examples)), expected);
}

/** Only a start from the bundle saves bytecode. */
export async function checkBundleIsUsed(scratch) {
  const project = join(scratch, "all");
  await run(project, "node_modules/.bin/bfsim", "--no-discover", "--version");
  assert.ok(readdirSync(join(project, "node_modules/@bfsim/cli/dist")).some((file) => file.endsWith(".cache")));
}

export async function checkDiscovery(scratch) {
  const project = join(scratch, "all");
  assert.equal(await run(project, "node_modules/.bin/bfsim", "disasm", "0x02000420"), "bfrelu z0.h, z1.h, #0.25\n");
  const code = `import { Machine } from "@bfsim/core";
    import { loadPlugins } from "@bfsim/core/node";
    const { plugins } = await loadPlugins();
    const machine = new Machine({ vl: 128, plugins, state: { "z1.h": [-8, 8] } });
    machine.run("bfrelu z0.h, z1.h, #0.25");
    console.log(machine.state.lanes("z0.h").join());`;
  assert.equal(await evaluate(project, code), "-2,8,-2,8,-2,8,-2,8\n");
}

/** Compiles every declaration file that a user can reach, and the example plugin against them. */
export async function checkTypes(scratch) {
  const project = join(scratch, "all");
  const imports = entryPoints.map((specifier, index) => `export * as entry${index} from "${specifier}";\n`);
  writeFileSync(join(project, "consumer.ts"), imports.join(""));
  writeFileSync(join(project, "plugin.js"), readFileSync(join(example.directory, "index.js")));
  const options = "--noEmit --strict --checkJs --skipLibCheck false --module nodenext --target es2023 --types node";
  const types = ["--typeRoots", join(root, "node_modules/@types")];
  await run(project, tool("tsc"), ...options.split(" "), ...types, "consumer.ts", "plugin.js");
}
