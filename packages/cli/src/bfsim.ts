#!/usr/bin/env node
// This is built as CommonJS, which spares Node the start of its module loader.
import { fittingBundle } from "./bundle/fit.js";
import { loadBundle } from "./bundle/load.js";

async function start(args: readonly string[]): Promise<void> {
  const bundle = fittingBundle(__dirname, args);
  const { main } = await (bundle ? loadBundle(__dirname, bundle) : import("./index.js"));
  process.exitCode = await main(args);
  // Left to end by itself, Node first collects garbage for several milliseconds. Only an outside plugin, or a terminal
  // on Windows, can have anything left to write.
  if (bundle === "bundle" && process.platform !== "win32") process.exit();
}

start(process.argv.slice(2));
