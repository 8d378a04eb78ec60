// The built packages read the compiler and Linux late under Node, and at once anywhere else.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { scratchFolder, scratchProject, shell } from "./scratch.js";

const PROGRAM = `import { createRequire } from "node:module";
  import { Machine } from "@bfsim/core";
  const { cache } = createRequire(import.meta.url);
  const late = () => Object.keys(cache).flatMap((path) => /(\\w+).dist.on-demand/.exec(path)?.[1] ?? []);
  let modules = 0;
  WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (target, args) => ++modules && new target(...args) });
  const machine = new Machine();
  const report = (value) => console.log(String(value), modules > 0 ? "compiled" : "interpreted", ...late());

  machine.run("mov x0, #7");
  report(machine.state.get("x0"));
  machine.run("mov x0, #0\\n mov x1, #0x100000\\n 1: add x0, x0, x1\\n subs x1, x1, #1\\n b.ne 1b");
  report(machine.state.get("x0"));
  // Bit 0 of AT_HWCAP is floating point.
  report(machine.loadProgram("f: mov x0, #16\\n b getauxval").call("f").i32 & 1);`;

const SUM = (2 ** 20 * (2 ** 20 + 1)) / 2;
const AT_ONCE = { status: 0, output: `7 interpreted\n${SUM} compiled\n1 compiled\n` };

function projectWithProgram(context) {
  const project = scratchProject(context);
  writeFileSync(join(project, "main.js"), PROGRAM);
  return project;
}

test.runIf(process.features.require_module)("Node reads each when it is first needed", async (context) => {
  const output = `7 interpreted\n${SUM} compiled processor\n1 compiled processor linux\n`;
  expect(await shell(projectWithProgram(context), "node main.js")).toEqual({ status: 0, output });
});

test("an older Node has both from the start", async (context) => {
  const flag = process.features.require_module ? "--no-experimental-require-module" : "";
  expect(await shell(projectWithProgram(context), `node ${flag} main.js`)).toEqual(AT_ONCE);
});

test.for([[undefined], [["custom"]], [["module", "module-sync"]]])(
  "a bundle with the conditions %j needs no other file",
  async ([conditions], context) => {
    const elsewhere = scratchFolder(context);
    const entryPoints = [join(projectWithProgram(context), "main.js")];
    const outfile = join(elsewhere, "main.mjs");
    await build({ entryPoints, outfile, bundle: true, platform: "node", format: "esm", conditions });
    expect(await shell(elsewhere, "node main.mjs")).toEqual(AT_ONCE);
  },
);

test.runIf(process.env.BFSIM_TOOLCHAIN)("with a compiler, the late Linux takes the other's files", async (context) => {
  const project = scratchProject(context);
  writeFileSync(join(project, "a.c"), "#include <stdlib.h>\nint f(char *s) { return atoi(s); }\nint main() {}\n");
  writeFileSync(
    join(project, "main.js"),
    `import { readFileSync } from "node:fs";
    import { Machine } from "@bfsim/core";
    import { MemoryFiles } from "@bfsim/linux";
    const paths = ["lib/ld-linux-aarch64.so.1", "lib/libc.so.6"];
    const files = paths.map((path) => [path, readFileSync("/usr/aarch64-linux-gnu/" + path)]);
    const sysroot = new MemoryFiles(Object.fromEntries(files));
    const program = new Machine().loadProgram(readFileSync("a.out"), { sysroot });
    console.log(String(program.call("f", [Buffer.from("1234\\0")]).i32));`,
  );
  expect(await shell(project, "aarch64-linux-gnu-gcc a.c && node main.js")).toEqual({ status: 0, output: "1234\n" });
});
