#!/usr/bin/env node
// This is built as CommonJS, which spares Node the start of its module loader.
import { fittingBundle } from "./bundle/fit.js";
import { runBundle } from "./bundle/load.js";

async function start(args: readonly string[]): Promise<void> {
  const bundle = fittingBundle(__dirname, args);
  const isExec = args.includes("exec");
  // Node 20 optimises JavaScript so early that, with few cores, this takes a quarter of a short program's time. Later
  // versions lack the flag.
  if (isExec && process.versions.v8.startsWith("11."))
    require("node:v8").setFlagsFromString("--interrupt-budget=400000");
  process.exitCode = await (bundle
    ? runBundle(__dirname, bundle, args, isExec)
    : (await import("./index.js")).main(args));
  // Left to end by itself, Node first collects garbage for several milliseconds. Only an outside plugin, or a terminal
  // on Windows, can have anything left to write.
  if (bundle === "bundle" && process.platform !== "win32") process.exit();
}

start(process.argv.slice(2));
