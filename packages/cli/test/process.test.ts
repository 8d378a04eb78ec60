// These start the built command, for what only a real process shows.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { folder, root } from "./command.js";

const BIN = join(root, "packages/cli/dist/bfsim.cjs");

function start(args, input) {
  const child = spawn(process.execPath, [BIN, ...args.split(" ")]);
  onTestFinished(() => child.kill());
  child.stdin.on("error", () => {});
  if (input !== undefined) child.stdin.end(input);
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  return { child, ended: once(child, "close").then(([status]) => ({ status, stderr })) };
}

test("dist/bfsim.js starts the command too", () => {
  const args = [BIN.replace(/cjs$/, "js"), "disasm", "0x65020020"];
  expect(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout).toBe("bfadd z0.h, z1.h, z2.h\n");
});

test("another process can drive batch a line at a time", async () => {
  const { child, ended } = start("batch");
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  for (const x0 of [1, 5]) {
    child.stdin.write(`${JSON.stringify({ code: ["0x91000400"], state: { x0 } })}\n`);
    expect((await answers.next()).value).toBe(`{"changes":{"x0":"0x${x0 + 1}"}}`);
  }
  child.stdin.end();
  expect(await ended).toEqual({ status: 0, stderr: "" });
});

test.each([
  ["vectors bfadd --count 1e9", ""],
  ["run --trace", "1: add x0, x0, #1; b 1b"],
  ["run", "_start: mov x0, #1; mov x1, sp; mov x2, #8; mov x8, #64; svc #0; b _start"],
])("a closed pipe ends %s quietly", async (args, input) => {
  const { child, ended } = start(args, input);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 0, stderr: "" });
});

test("a closed pipe ends batch while its input is still open", async () => {
  const { child, ended } = start("batch");
  child.stdout.destroy();
  await once(child.stdout, "close");
  child.stdin.write('{"code":[]}\n');
  expect(await ended).toEqual({ status: 0, stderr: "" });
});

test("with its output on a pipe, each package is loaded once, so the state's errors are recognised", async () => {
  const { ended } = start("run --set x0=x", "nop");
  expect(await ended).toEqual({ status: 1, stderr: expect.stringMatching(/^bfsim: error: --set: x0: /) });
});

// On Windows, one process cannot send Ctrl-C to another: `kill` ends it at once.
test.skipIf(process.platform === "win32")("Ctrl-C ends an endless loop and says where", async () => {
  const { child, ended } = start(
    "run --step-limit 1e15",
    "_start: mov x0, #1; mov x1, sp; mov x2, #1; mov x8, #64; svc #0\nspin: b spin",
  );
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await ended).toEqual({
    status: 130,
    stderr: expect.stringMatching(/interrupted at 0x400014 \(spin, <stdin>:2\)/),
  });
});

test("a project's plugin is discovered, unless that is turned off", () => {
  const registry = pathToFileURL(join(root, "packages/registry/dist/index.js"));
  const cwd = folder({
    "package.json": '{ "dependencies": { "bfsim-plugin-idle": "1" } }',
    "node_modules/bfsim-plugin-idle/package.json": '{ "type": "module", "exports": { "import": "./idle.js" } }',
    "node_modules/bfsim-plugin-idle/idle.js": `import { defineInstruction, definePlugin, modes } from "${registry}";
      const requires = { features: [], mode: modes.any };
      const idle = defineInstruction({ syntax: "idle", encoding: "0000001${"0".repeat(25)}", requires, bind: () => () => {} });
      export default definePlugin({ name: "bfsim-plugin-idle", instructions: [idle] });`,
  });
  const output = (args) => spawnSync(process.execPath, [BIN, ...args.split(" ")], { cwd, encoding: "utf8" }).stdout;
  expect(output("plugins")).toMatch(/^bfsim-plugin-idle +1 +.+idle\.js$/m);
  expect(output("disasm 0x02000000")).toBe("idle\n");
  expect(output("--no-discover disasm 0x02000000 --no-swap")).toBe(".inst 0x02000000\n");
  expect(output("disasm 0x02000000 --no-discover --plugin bfsim-plugin-idle")).toBe("idle\n");
});
