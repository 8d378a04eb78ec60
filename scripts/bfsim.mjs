#!/usr/bin/env node
// The command of the repository as a whole: `npx bfsim` in a checkout, or `bfsim` once installed from git.
import { existsSync } from "node:fs";

const command = ["../packages/cli/dist/bfsim.js", "../dist/node_modules/@bfsim/cli/dist/bfsim.js"]
  .map((path) => new URL(path, import.meta.url))
  .find(existsSync);
if (!command) {
  console.error('bfsim: error: bfsim is not built; run "npm run setup" first');
  process.exit(1);
}
await import(command);
