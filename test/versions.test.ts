import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { manifestIn, packages, root } from "../scripts/workspace.mjs";
import { scratchFolder, shell } from "./scratch.js";

/** The versions that one changeset changes, in a copy of the workspace in which everything is at 0.1.0. */
async function bumpedBy(context, name, bump) {
  const copy = scratchFolder(context);
  for (const file of ["package.json", "pnpm-workspace.yaml", ".changeset/config.json"]) {
    cpSync(join(root, file), join(copy, file));
  }
  for (const { folder, manifest } of packages) {
    mkdirSync(join(copy, folder), { recursive: true });
    writeFileSync(join(copy, folder, "package.json"), JSON.stringify({ ...manifest, version: "0.1.0" }));
  }
  writeFileSync(join(copy, ".changeset/change.md"), `---\n"${name}": ${bump}\n---\n\nA change.\n`);
  const { status, output } = await shell(copy, `node "${root}node_modules/@changesets/cli/bin.js" version`);
  expect(status, output).toBe(0);
  const manifests = packages.map(({ folder }) => manifestIn(join(copy, folder)));
  return Object.fromEntries(manifests.map(({ name, version }) => [name, version]).filter(([, v]) => v !== "0.1.0"));
}

test.concurrent("a fix to a plugin releases that plugin alone", async (context) => {
  expect(await bumpedBy(context, "@bfsim/plugin-fp8", "patch")).toEqual({ "@bfsim/plugin-fp8": "0.1.1" });
});

test.concurrent("a version that leaves core's range releases core too, and nothing else", async (context) => {
  expect(await bumpedBy(context, "@bfsim/plugin-fp8", "minor")).toEqual({
    "@bfsim/plugin-fp8": "0.2.0",
    "@bfsim/core": "0.1.1",
  });
});

test.concurrent("a fix to bfloat16, which nearly everything uses, releases it alone", async (context) => {
  expect(await bumpedBy(context, "@bfsim/bfloat16", "patch")).toEqual({ "@bfsim/bfloat16": "0.1.1" });
});
