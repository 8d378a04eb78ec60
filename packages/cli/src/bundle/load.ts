import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { gunzipSync, gzipSync } from "node:zlib";
import type * as Entry from "./entry.js";
import type { Bundle } from "./fit.js";

/** The installed packages that a bundle leaves out, by their specifiers. */
type Shared = ReadonlyMap<string, unknown>;

/** Loads the command and its packages from one file. V8's bytecode for it is kept beside it, where that is allowed. */
export async function loadBundle(dist: string, bundle: Bundle): Promise<typeof Entry> {
  const shared: Shared =
    bundle === "bundle" ? new Map() : (await import(pathToFileURL(`${dist}/shared.js`).href)).default;
  const filename = `${dist}/${bundle}.js`;
  const source = readFileSync(filename, "latin1");
  // V8 checks its own version and flags, but of the source only the length. The file ends with its hash.
  const cacheFile = `${dist}/bundle-${source.slice(-17, -1)}-${process.version}-${process.arch}.cache`;
  const cachedData = attempt(() => unseal(readFileSync(cacheFile)));
  const script = new Script(source, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) await saveBytecode(script, shared, cacheFile);
  return evaluate(script, shared);
}

function evaluate(script: Script, shared: Shared): typeof Entry {
  const module = { exports: {} as typeof Entry };
  const requireShared = (specifier: string): unknown => shared.get(specifier) ?? require(specifier);
  script.runInThisContext()(module, requireShared, pathToFileURL(__filename).href, (url: string) => import(url));
  return module.exports;
}

/** V8 compiles a function when it is first called, so a rehearsal, on a copy of its own, decides what is saved. */
async function saveBytecode(script: Script, shared: Shared, file: string): Promise<void> {
  if (!attempt(() => accessSync(dirname(file), constants.W_OK) ?? true)) return;
  await evaluate(script, shared).rehearse();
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
