// These start a copy of the built command, among the packages that each test installs.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { packages } from "../../../scripts/workspace.mjs";
import { rehearse } from "../src/bundle/entry.js";
import { bfsim, folder, root, success } from "./command.js";
import { executable } from "./executable.js";

/** Lays the packages out side by side, as npm does. */
function install() {
  const project = folder({ "package.json": "{}" });
  const installed = (path) => join(project, "node_modules", path);
  for (const { directory, manifest } of packages.filter(({ manifest }) => !manifest.private)) {
    const filter = (path) => !/\.(cache|map|ts)(\.\d+)?$/.test(path);
    for (const file of ["package.json", "dist"]) {
      cpSync(join(directory, file), installed(`${manifest.name}/${file}`), { recursive: true, filter });
    }
    for (const name of Object.keys(manifest.dependencies ?? {}).filter((name) => !existsSync(installed(name)))) {
      if (name.startsWith("@bfsim/")) continue;
      mkdirSync(dirname(installed(name)), { recursive: true });
      symlinkSync(join(directory, "node_modules", name), installed(name), "junction");
    }
  }
  const dist = installed("@bfsim/cli/dist");
  const filesOf = (pattern) => readdirSync(dist).flatMap((file) => (pattern.test(file) ? [join(dist, file)] : []));
  const start = (args, { input = "", env = {}, cwd = project } = {}) => {
    const options = { input, env, cwd, encoding: "utf8", maxBuffer: 2 ** 28 };
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [join(dist, "bfsim.cjs"), ...args.split(" ")],
      options,
    );
    return { status, stdout, stderr };
  };
  return { project, installed, filesOf, start };
}

/** Without the command's own module, only the bundle can answer. */
function installBundleAlone() {
  const installation = install();
  rmSync(installation.installed("@bfsim/cli/dist/index.js"));
  return installation;
}

const BFADD = success("bfadd z0.h, z1.h, z2.h\n");

describe("the bundle", () => {
  const statements = gunzipSync(readFileSync(join(root, "packages/conformance/data/assembly.tsv.gz")))
    .toString()
    .split("\n")
    .map((line) => line.split("\t").at(-1))
    .join("\n");
  const scattered = Array.from({ length: 50_000 }, (_, n) => `0x${(Math.imul(n, 0x9e3779b1) >>> 0).toString(16)}`);

  test.each([
    ["run examples/six.s --state examples/six.json --trace --color", ""],
    ["run examples/axpy.s --simd always", ""],
    ["run examples/six.s --state -", "{ sm: true, /* lenient */ }"],
    ["run", gzipSync("movprfx z0, z1\nbfadd z2.h, p0/m, z2.h, z3.h\nbfad z0.h")],
    ["explain add 256 1", ""],
    ["asm", statements],
    ["disasm --no-swap", scattered.join("\n")],
    ["info", ""],
    ["info mov", ""],
    ["plugins", ""],
    ["run --plugin ./examples/bfsim-plugin-relu --set z1.h=-8 --trace", "bfrelu z0.h, z1.h, #0.25"],
    ["run --help", ""],
    ["--version", ""],
    ["rnu", ""],
  ])("answers %s as the source does", async (args, input) => {
    expect(installBundleAlone().start(args, { input, cwd: root })).toEqual(await bfsim(args, { input }));
  });

  test("draws, prints, parses and runs every form as the source does", async () => {
    const { start } = installBundleAlone();
    const args = "vectors --count 1 --vl 128 --svl 128";
    const expected = await bfsim(args);
    expect(start(args)).toEqual(expected);
    const cases = expected.stdout
      .trimEnd()
      .split("\n")
      .map(JSON.parse)
      // The assembler would refuse whatever came after a MOVPRFX.
      .filter(({ text }) => !`${text}`.startsWith("movprfx"));
    expect(cases.length).toBeGreaterThan(2000);
    const input = cases.flatMap(({ text }) => text).join("\n");
    expect(start("asm", { input })).toEqual(success((await bfsim("asm", { input })).stdout));
  });

  test.each([
    ["run --plugin bfsim-plugin-refuse", {}],
    ["--plugin=bfsim-plugin-refuse run", {}],
    ["run", { "bfsim-plugin-refuse": "1" }],
  ])("meets the same classes as an outside plugin: %s", (args, devDependencies) => {
    const { project, installed, start } = installBundleAlone();
    writeFileSync(join(project, "package.json"), JSON.stringify({ devDependencies }));
    mkdirSync(installed("bfsim-plugin-refuse"));
    writeFileSync(installed("bfsim-plugin-refuse/package.json"), '{ "type": "module", "exports": "./index.js" }');
    writeFileSync(
      installed("bfsim-plugin-refuse/index.js"),
      `import { defineInstruction, definePlugin, modes } from "@bfsim/registry";
      import { InputError } from "@bfsim/state";
      const requires = { features: [], mode: modes.any };
      const bind = () => () => { throw new InputError("not today"); };
      const refuse = defineInstruction({ syntax: "refuse", encoding: "0000001${"0".repeat(25)}", requires, bind });
      export default definePlugin({ name: "bfsim-plugin-refuse", instructions: [refuse] });`,
    );
    const cwd = join(project, "src");
    mkdirSync(cwd);
    expect(start(args, { input: "refuse", cwd })).toMatchObject({ status: 1, stderr: "bfsim: error: not today\n" });
  });
});

describe("the installed packages run instead", () => {
  const respelling = (installed, path) =>
    writeFileSync(installed(path), readFileSync(installed(path), "utf8").replace(/\bbfadd\b/g, "bfplus"));
  const BFPLUS = success("bfplus z0.h, z1.h, z2.h\n");

  test("when a plugin has been released since the command was", () => {
    const { installed, start } = install();
    expect(start("disasm 0x65020020")).toEqual(BFADD);
    respelling(installed, "@bfsim/plugin-sve-unpredicated/dist/index.js");
    writeFileSync(installed("@bfsim/plugin-sve-unpredicated/dist/build-id"), "later");
    expect(start("disasm 0x65020020")).toEqual(BFPLUS);
  });

  test("when core has a copy of its own, from before builds had ids", () => {
    const { installed, start } = install();
    const nested = "@bfsim/core/node_modules/@bfsim/plugin-sve-unpredicated";
    cpSync(installed("@bfsim/plugin-sve-unpredicated"), installed(nested), { recursive: true });
    respelling(installed, `${nested}/dist/index.js`);
    rmSync(installed(`${nested}/dist/build-id`));
    expect(start("disasm 0x65020020")).toEqual(BFPLUS);
  });

  test("under BFSIM_DEBUG", () => {
    const { installed, start } = install();
    respelling(installed, "@bfsim/plugin-sve-unpredicated/dist/index.js");
    expect(start("disasm 0x65020020", { env: { BFSIM_DEBUG: "1" } })).toEqual(BFPLUS);
  });

  test("when the project's package.json cannot be read, so that it is reported", () => {
    const { start } = install();
    const cwd = folder({ "package.json/inside": "" });
    expect(start("plugins", { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot look for plugins/),
    });
  });
});

describe("the bundle's bytecode", () => {
  const CACHE = /\.cache/;
  // mov x0, #7; mov x8, #93; svc #0
  const EXIT_WITH_7 = [0xd28000e0, 0xd2800ba8, 0xd4000001];

  test("comes from a rehearsal that runs to its end", async () => {
    expect(await rehearse()).toBe(0);
  });

  test("is saved by the first start, and left alone by the next", () => {
    const { filesOf, start } = installBundleAlone();
    expect(start("disasm", { input: "0x65020020" })).toEqual(BFADD);
    const stamps = () => filesOf(CACHE).map((file) => statSync(file).mtimeMs);
    const first = stamps();
    expect(start("disasm 0x65020020")).toEqual(BFADD);
    expect([first.length, stamps()]).toEqual([1, first]);
  });

  test.each([
    ["empty", (bytes) => bytes.subarray(0, 0)],
    ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ["zeroed for 4 KiB", (bytes) => bytes.fill(0, bytes.length >> 1, (bytes.length >> 1) + 4096)],
    ["wrong in one bit", (bytes) => bytes.fill(bytes[5000] ^ 1, 5000, 5001)],
    ["all zeros", (bytes) => bytes.fill(0)],
  ])("is replaced when it is %s", (_, damage) => {
    const { filesOf, start } = installBundleAlone();
    start("--version");
    const [file] = filesOf(CACHE);
    const damaged = damage(readFileSync(file));
    writeFileSync(file, damaged);
    expect(start("disasm 0x65020020")).toEqual(BFADD);
    expect(readFileSync(file).equals(damaged)).toBe(false);
  });

  test("for `exec` is its own, and is replaced when it is damaged", () => {
    const { project, filesOf, start } = installBundleAlone();
    writeFileSync(join(project, "seven"), executable(EXIT_WITH_7));
    const exited = { status: 7, stdout: "", stderr: "" };
    expect(start("exec ./seven")).toEqual(exited);
    expect(filesOf(CACHE)).toEqual([expect.stringMatching(/-exec\.cache$/)]);
    const [file] = filesOf(CACHE);
    expect(start("exec ./seven")).toEqual(exited);
    const damaged = readFileSync(file).fill(0, 5000, 9000);
    writeFileSync(file, damaged);
    expect(start("exec ./seven")).toEqual(exited);
    expect(readFileSync(file).equals(damaged)).toBe(false);
  });

  test("is done without when it cannot be saved", () => {
    const { filesOf, start } = installBundleAlone();
    start("--version");
    const [file] = filesOf(CACHE);
    rmSync(file);
    mkdirSync(file);
    expect(start("disasm 0x65020020")).toEqual(BFADD);
    expect(filesOf(CACHE)).toEqual([file]);
  });
});
