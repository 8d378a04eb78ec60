#!/usr/bin/env node
// The command of the repository as a whole: `npx bfsim` in a checkout, or `bfsim` once installed from git.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const command = ["../packages/cli/dist/bfsim.cjs", "../dist/node_modules/@bfsim/cli/dist/bfsim.cjs"]
  .map((path) => join(__dirname, path))
  .find(existsSync);
if (!command) {
  console.error('bfsim: error: bfsim is not built; run "npm run setup" first');
  process.exit(1);
}
require(command);
