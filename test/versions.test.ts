import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { manifestIn, packages, root } from "../scripts/workspace.mjs";
import { scratchFolder, shell } from "./scratch.js";

const bumpedBy = (context, name, bump) =>
  versionsAfter(context, { "change.md": `---\n"${name}": ${bump}\n---\n\nA change.\n` });

/** The versions that these changesets change, in a copy of the workspace in which everything is at 0.1.0. */
async function versionsAfter(context, changesets) {
  const copy = scratchFolder(context);
  for (const file of ["package.json", "pnpm-workspace.yaml", ".changeset/config.json"]) {
    cpSync(join(root, file), join(copy, file));
  }
  for (const { folder, manifest } of packages) {
    mkdirSync(join(copy, folder), { recursive: true });
    writeFileSync(join(copy, folder, "package.json"), JSON.stringify({ ...manifest, version: "0.1.0" }));
  }
  for (const [file, text] of Object.entries(changesets)) writeFileSync(join(copy, ".changeset", file), text);
  const { status, output } = await shell(copy, `node "${root}node_modules/@changesets/cli/bin.js" version`);
  expect(status, output).toBe(0);
  const manifests = packages.map(({ folder }) => manifestIn(join(copy, folder)));
  return Object.fromEntries(manifests.map(({ name, version }) => [name, version]).filter(([, v]) => v !== "0.1.0"));
}

test.concurrent("the changesets that are waiting make a release of each package that they name", async (context) => {
  const files = readdirSync(join(root, ".changeset")).filter((file) => file.endsWith(".md"));
  const texts = files.map((file) => readFileSync(join(root, ".changeset", file), "utf8"));
  const versions = await versionsAfter(context, Object.fromEntries(files.map((file, at) => [file, texts[at]])));
  const named = texts.flatMap((text) => text.match(/@bfsim\/[\w-]+(?=["']: (major|minor|patch))/g) ?? []);
  expect(named.filter((name) => !(name in versions))).toEqual([]);
});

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
