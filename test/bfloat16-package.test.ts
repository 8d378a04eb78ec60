// The built @bfsim/bfloat16, as TypeScript and `require` find it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { manifestIn, root } from "../scripts/workspace.mjs";
import { samplesIn } from "./samples.js";
import { link, scratchFolder, shell } from "./scratch.js";

const directory = join(root, "packages/bfloat16");

function projectWithPackage(context, type) {
  const project = scratchFolder(context);
  writeFileSync(join(project, "package.json"), JSON.stringify({ type }));
  link(directory, join(project, "node_modules/@bfsim/bfloat16"));
  return project;
}

const NEW_ARRAYS = `import { addArrays, BFloat16Array, narrow, widen } from "@bfsim/bfloat16";
  const [bits, array] = [narrow(new Float32Array(1)), new BFloat16Array(1)];
  new Blob([narrow(new Float32Array(1)), addArrays(bits, bits), widen(bits), array.toBits(), array.toBytes()]);
  narrow(new Float32Array(1), array).toBits();`;

test.for([
  ["module", "nodenext"],
  ["commonjs", "node16"],
  ["commonjs", "commonjs"],
])(
  "the README's samples compile strictly in a project of type %s, with --module %s",
  async ([type, module], context) => {
    const project = projectWithPackage(context, type);
    const samples = samplesIn(readFileSync(join(directory, "README.md"), "utf8")).flatMap(({ code }) => code ?? []);
    expect(samples.length).toBeGreaterThan(0);
    for (const [index, code] of [...samples, NEW_ARRAYS].entries()) writeFileSync(join(project, `${index}.ts`), code);
    const tsc = join(root, "node_modules/.bin/tsc");
    const result = await shell(project, `"${tsc}" --noEmit --strict --target es2023 --module ${module} *.ts`);
    expect(result).toEqual({ status: 0, output: "" });
  },
);

test("each entry point can be required where an ES module cannot, and they share one class", async (context) => {
  const project = projectWithPackage(context, "commonjs");
  const subpaths = Object.keys(manifestIn(directory).exports).map((subpath) => subpath.slice(1));
  const code = `for (const subpath of ${JSON.stringify(subpaths)}) require("@bfsim/bfloat16" + subpath);
    const { narrow, exactSum } = require("@bfsim/bfloat16/numbers");
    const ones = narrow(new Float32Array(100).fill(1));
    console.log(String([exactSum(ones), ones instanceof require("@bfsim/bfloat16").BFloat16Array]));`;
  writeFileSync(join(project, "main.js"), code);
  const flag = process.features.require_module ? "--no-experimental-require-module" : "";
  expect(await shell(project, `node ${flag} main.js`)).toEqual({ status: 0, output: "100,true\n" });
});
