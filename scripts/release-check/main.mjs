// Tries the built packages as their users will, in a folder outside the checkout. It publishes nothing.
// Arguments choose among the groups below; by default all run.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { entryPoints, published, root } from "../workspace.mjs";
import { evaluate, install, run } from "./commands.mjs";
import { checkMathAlone, checkSampleFromGit, checkWhole, packAsDocumented } from "./own-project.mjs";
import {
  checkBFloat16Alone,
  checkBundleIsUsed,
  checkDiscovery,
  checkExample,
  checkTarball,
  checkTypes,
  installAll,
  pack,
} from "./tarballs.mjs";

/** The packages whose behaviour may depend on the version of Node or V8. The others only do arithmetic and text. */
const NEAR_THE_HOST = ["bfloat16", "cli", "core", "linux", "processor", "state"].map((name) => `packages/${name}/`);

const scratch = mkdtempSync(join(tmpdir(), "bfsim-release-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
let passed = 0;
let failed = 0;

async function check(title, action) {
  try {
    await action(scratch);
    passed++;
    console.log(`ok    ${title}`);
    return true;
  } catch (error) {
    failed++;
    console.log(`FAIL  ${title}\n${error.message.trimEnd().replace(/^/gm, "      ")}`);
    return false;
  }
}

const groups = {
  async tarballs() {
    if (!(await check("the packages are packed", pack))) return;
    for (const { manifest } of published) {
      await check(`${manifest.name} is complete, and passes publint and attw`, () => checkTarball(scratch, manifest));
    }
    await check("@bfsim/bfloat16 installs alone and brings nothing else", checkBFloat16Alone);
    if (!(await check("all tarballs install together", installAll))) return;
    await check("their command runs the example", () => checkExample(join(scratch, "all"), join(root, "examples")));
    await check("their command starts from its bundle", checkBundleIsUsed);
    await check("the command and core discover the example plugin", checkDiscovery);
    await check("their types compile in a strict consumer", checkTypes);
  },

  async project() {
    if (!(await check("the README's command packs the packages", packAsDocumented))) return;
    await check("a project installs the math package alone, and runs its sample", checkMathAlone);
    await check("a project installs the whole, and runs the README's sample and the example plugin", checkWhole);
  },

  async git() {
    await check("the last commit installs from git and runs the example", async () => {
      const project = await install(join(scratch, "git"), `git+${pathToFileURL(root)}`.replace(/\/$/, ""));
      await checkExample(project, "node_modules/bfsim/examples");
      await evaluate(project, entryPoints.map((specifier) => `import "${specifier.slice(1)}";`).join(""));
      await checkSampleFromGit(project);
    });
  },

  async node() {
    for (const major of [22, 24]) {
      await check(`the tests that lean on the host pass on Node ${major}`, async () => {
        const project = await install(join(scratch, `node-${major}`), `node@${major}`);
        const node = join(project, "node_modules/.bin/node");
        assert.match(await run(root, node, "--version"), new RegExp(`^v${major}\\.`));
        await run(root, node, "node_modules/vitest/vitest.mjs", "run", "--reporter=dot", ...NEAR_THE_HOST);
      });
    }
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const unknown = chosen.find((name) => !Object.hasOwn(groups, name));
if (unknown) {
  console.error(`unknown group "${unknown}"; choose from ${Object.keys(groups).join(", ")}`);
  process.exit(2);
}
for (const name of chosen) await groups[name]();
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
