import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root } from "../scripts/workspace.mjs";
import { scratchProject, shell } from "./scratch.js";

const example = join(root, "examples/bfsim-plugin-relu");
const SETUP = "relu.s --vl 128 --set z1.h=-8,8";

function projectWithPlugin(context) {
  const project = scratchProject(context, { dependencies: { "bfsim-plugin-relu": "*" } });
  writeFileSync(join(project, "relu.s"), "bfrelu z0.h, z1.h, #0.25\n");
  return project;
}

/** As npm lays a project out when the plugin needs other versions than the command. */
function projectWithSecondCopies(context) {
  const project = projectWithPlugin(context);
  const plugin = join(project, "node_modules/bfsim-plugin-relu");
  rmSync(plugin);
  for (const file of ["package.json", "index.js"]) cpSync(join(example, file), join(plugin, file));
  for (const name of ["behaviour", "bfloat16", "registry", "state"]) {
    for (const file of ["package.json", "dist"]) {
      cpSync(join(root, "packages", name, file), join(plugin, "node_modules/@bfsim", name, file), { recursive: true });
    }
  }
  return project;
}

test("the guide shows the example as it is", () => {
  expect(readFileSync(join(root, "docs/plugins.md"), "utf8")).toContain(
    readFileSync(join(example, "index.js"), "utf8"),
  );
});

describe.concurrent.for([
  ["shared packages", projectWithPlugin],
  ["its own copies of the packages", projectWithSecondCopies],
])("a discovered plugin with %s", ([, makeProject]) => {
  test.for([
    ["bfsim asm relu.s", 0, /^0x02000420\n$/],
    ["bfsim disasm 0x02000fff", 0, /^bfrelu z31\.h, z31\.h, #0\.0625\n$/],
    ["bfsim disasm 0x02000fff --no-discover", 0, /^\.inst 0x02000fff\n/],
    ["echo 'bfrelu z0.h, z1.h, #0.3' | bfsim asm", 1, /^<stdin>:1:\d+: error: .*one of 0\.5, 0\.25, 0\.125, 0\.0625\n/],
    [`bfsim run ${SETUP} --trace`, 0, /bfrelu z0\.h, z1\.h, #0\.25\n.*\n.*→ +-2 +8 +-2 +8/],
    [`bfsim run ${SETUP} --cpu neoverse-v2`, 1, /^bfsim: error: .*needs FEAT_RELU.*neoverse-v2\+relu\n$/],
    [`bfsim run ${SETUP} --cpu neoverse-v2+relu --simd always`, 0, /^z0\.h\S* +-2 +8 +-2 +8/],
    [`bfsim explain ${SETUP} 'z0.h[0]'`, 0, /^mul +-8 × 0\.25$.*^max +max\(-8, -2\)$/ms],
    ["bfsim info bfrelu", 0, /<slope> +one of 0\.5.*FEAT_RELU.*bfsim-plugin-relu/s],
    ["bfsim vectors bfrelu --count 40 | bfsim check --simd always", 0, /\b40 passed, 0 failed/],
  ])("%s", async ([command, status, output], context) => {
    expect(await shell(makeProject(context), command)).toEqual({ status, output: expect.stringMatching(output) });
  });
});

test("a second copy of state raises faults that the first knows", async (context) => {
  const project = projectWithSecondCopies(context);
  writeFileSync(
    join(project, "node_modules/bfsim-plugin-relu/index.js"),
    `import { defineInstruction, definePlugin, modes } from "@bfsim/registry";
    import { Fault } from "@bfsim/state";
    const trap = defineInstruction({
      syntax: "trap",
      encoding: "00000010 00000000 00000000 00000000",
      requires: { features: [], mode: modes.any },
      bind: () => () => { throw new Fault("breakpoint", "trapped"); },
    });
    export default definePlugin({ name: "bfsim-plugin-relu", instructions: [trap] });`,
  );
  const { output } = await shell(project, "bfsim batch", '{"code":["0x02000000"]}\n');
  expect(JSON.parse(output)).toMatchObject({ changes: {}, fault: "breakpoint" });
});

test("the package that new-plugin starts passes its test, and fails it once its behaviour is wrong", async (context) => {
  const project = scratchProject(context);
  const passing = await shell(project, "bfsim new-plugin dsp && cd dsp && node --test");
  expect(passing).toEqual({ status: 0, output: expect.stringMatching(/pass 2\b/) });
  const source = join(project, "dsp/index.js");
  writeFileSync(source, readFileSync(source, "utf8").replaceAll("halvingAdd", "add"));
  expect(await shell(project, "cd dsp && node --test")).toEqual({
    status: 1,
    output: expect.stringMatching(/fail 1\b/),
  });
});
