// V8's bytecode for a bundle, which is kept beside it. It only saves time, so failing to read or write it is no error.
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";

export interface Bytecode {
  readonly data: Buffer;
  /** The milliseconds of the longest run that added its functions to the data. */
  readonly longestRun: number;
}

/** The data must start at a multiple of 8, or V8 copies it. */
const HEADER_BYTES = 8;

export function readBytecode(file: string): Bytecode | undefined {
  return attempt(() => {
    const sealed = readFileSync(file);
    const contents = gunzipSync(sealed, { chunkSize: sealed.length });
    return { data: contents.subarray(HEADER_BYTES), longestRun: contents.readDoubleLE() };
  });
}

export function maySaveBytecode(file: string): boolean {
  return attempt(() => accessSync(dirname(file), constants.W_OK) ?? true) ?? false;
}

export function saveBytecode(file: string, { data, longestRun }: Bytecode): void {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeDoubleLE(longestRun);
  // Another process must never read half of it.
  const partial = `${file}.${process.pid}`;
  attempt(() => {
    try {
      // V8 runs damaged bytecode, and crashes. Uncompressed gzip adds a checksum that is quick to test on any Node.
      writeFileSync(partial, gzipSync(Buffer.concat([header, data]), { level: 0 }), { flag: "wx" });
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
