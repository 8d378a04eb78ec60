#!/usr/bin/env node
// This is built as CommonJS, which spares Node the start of its module loader.
import { fittingBundle } from "./bundle/fit.js";
import { runBundle } from "./bundle/load.js";

/**
 * With few cores, Node 20's optimising of JavaScript takes a quarter of a short Linux program's time, so it is to start
 * later and inline less. Its young heap is to grow at once, since each small step copies all the bound instructions.
 * Later versions lack the first flag.
 */
const NODE_20_FLAGS =
  "--interrupt-budget=100000 --max-inlined-bytecode-size-cumulative=100 --semi-space-growth-factor=16";

async function start(args: readonly string[]): Promise<void> {
  const bundle = fittingBundle(__dirname, args);
  const isExec = args.includes("exec");
  if (isExec && process.versions.v8.startsWith("11.")) require("node:v8").setFlagsFromString(NODE_20_FLAGS);
  process.exitCode = await (bundle
    ? runBundle(__dirname, bundle, args, isExec)
    : (await import("./index.js")).main(args));
  // Left to end by itself, Node first collects garbage for several milliseconds. Only an outside plugin, or a terminal
  // on Windows, can have anything left to write.
  if (bundle === "bundle" && process.platform !== "win32") process.exit();
}

start(process.argv.slice(2));
