import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type * as V8 from "node:v8";
import { Script } from "node:vm";
import { gunzipSync, gzipSync } from "node:zlib";
import type * as Entry from "./entry.js";
import type { Bundle } from "./fit.js";

/** The installed packages that a bundle leaves out, by their specifiers. */
type Shared = ReadonlyMap<string, unknown>;

/**
 * Loads the command and its packages from one file. V8's bytecode for it is kept beside it, where that is allowed.
 * `isWhole` asks for the bytecode of every function, which takes longer to read, but a Linux program needs much of it.
 */
export async function loadBundle(dist: string, bundle: Bundle, isWhole: boolean): Promise<typeof Entry> {
  const shared: Shared =
    bundle === "bundle" ? new Map() : (await import(pathToFileURL(`${dist}/shared.js`).href)).default;
  const filename = `${dist}/${bundle}.js`;
  const source = readFileSync(filename, "latin1");
  // V8 checks its own version and flags, but of the source only the length. The file ends with its hash.
  const key = [source.slice(-17, -1), process.version, process.arch, ...(isWhole ? ["whole"] : [])].join("-");
  const cacheFile = `${dist}/bundle-${key}.cache`;
  const cachedData = attempt(() => unseal(readFileSync(cacheFile)));
  const saved = cachedData && new Script(source, { filename, cachedData });
  if (saved && !saved.cachedDataRejected) return evaluate(saved, shared);
  const maySave = attempt(() => accessSync(dist, constants.W_OK) ?? true);
  const script = saved ?? (isWhole && maySave ? compileWhole(source, filename) : new Script(source, { filename }));
  // V8 compiles a function when it is first called, so a rehearsal, on a copy of its own, decides what is saved.
  if (maySave && !isWhole) await evaluate(script, shared).rehearse();
  if (maySave) saveBytecode(script, cacheFile);
  return evaluate(script, shared);
}

function compileWhole(source: string, filename: string): Script {
  const { setFlagsFromString }: typeof V8 = require("node:v8");
  setFlagsFromString("--no-lazy");
  try {
    return new Script(source, { filename });
  } finally {
    setFlagsFromString("--lazy");
  }
}

function evaluate(script: Script, shared: Shared): typeof Entry {
  const module = { exports: {} as typeof Entry };
  const requireShared = (specifier: string): unknown => shared.get(specifier) ?? require(specifier);
  script.runInThisContext()(module, requireShared, pathToFileURL(__filename).href, (url: string) => import(url));
  return module.exports;
}

function saveBytecode(script: Script, file: string): void {
  // Another process must never read half of it.
  const partial = `${file}.${process.pid}`;
  attempt(() => {
    try {
      writeFileSync(partial, seal(script.createCachedData()), { flag: "wx" });
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}

/** V8 runs damaged bytecode, and crashes. Uncompressed gzip adds a checksum that is quick to test on any Node. */
function seal(bytecode: Buffer): Buffer {
  return gzipSync(bytecode, { level: 0 });
}

function unseal(sealed: Buffer): Buffer {
  return gunzipSync(sealed, { chunkSize: sealed.length });
}

/** The cache only saves time, so failing to read or write it is no error. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
