import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { maySaveBytecode, readBytecode, saveBytecode } from "./bytecode.js";
import type * as Entry from "./entry.js";
import type { Bundle } from "./fit.js";

/** The installed packages that a bundle leaves out, by their specifiers. */
type Shared = ReadonlyMap<string, unknown>;

/** A program that runs for this many milliseconds has needed nearly all the functions that any program does. */
const LONG_RUN = 1000;

/**
 * Runs the command from one file. V8 compiles a function when it is first called, so what has run decides what bytecode
 * is saved. For most commands that is a rehearsal. `exec` has bytecode of its own, which the first programs add to.
 */
export async function runBundle(
  dist: string,
  bundle: Bundle,
  args: readonly string[],
  isExec: boolean,
): Promise<number> {
  const shared: Shared =
    bundle === "bundle" ? new Map() : (await import(pathToFileURL(`${dist}/shared.js`).href)).default;
  const filename = `${dist}/${bundle}.js`;
  const source = readFileSync(filename, "latin1");
  // V8 checks its own version and flags, but of the source only the length. The file ends with its hash.
  const key = [source.slice(-17, -1), process.version, process.arch, ...(isExec ? ["exec"] : [])].join("-");
  const file = `${dist}/bundle-${key}.cache`;
  const found = readBytecode(file);
  const script = new Script(source, { filename, cachedData: found?.data });
  const saved = script.cachedDataRejected ? undefined : found;
  if (!isExec && !saved && maySaveBytecode(file)) {
    await evaluate(script, shared).rehearse();
    saveBytecode(file, { data: script.createCachedData(), longestRun: 0 });
  }
  const start = process.uptime();
  const status = await evaluate(script, shared).main(args);
  const longestRun = 1000 * (process.uptime() - start);
  const mayHaveAdded = !saved || (saved.longestRun < LONG_RUN && longestRun > Math.min(2 * saved.longestRun, LONG_RUN));
  if (isExec && mayHaveAdded && maySaveBytecode(file)) {
    // In a long run V8 drops the bytecode that only the start needed.
    const data = script.createCachedData();
    saveBytecode(file, { data: saved && saved.data.length > data.length ? saved.data : data, longestRun });
  }
  return status;
}

function evaluate(script: Script, shared: Shared): typeof Entry {
  const module = { exports: {} as typeof Entry };
  const requireShared = (specifier: string): unknown => shared.get(specifier) ?? require(specifier);
  script.runInThisContext()(module, requireShared, pathToFileURL(__filename).href, (url: string) => import(url));
  return module.exports;
}
