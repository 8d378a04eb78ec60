import { closeSync, createReadStream, existsSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "@bfsim/state";
import { reasonOf } from "../errors.js";
import type { Host } from "../host.js";
import { statusOf } from "./status.js";

/** The most that is read whole, in bytes once unpacked. Case files are streamed, and have no limit. */
export const FILE_LIMIT = 256 * 2 ** 20;

const CHUNK = 1 << 16;
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b, 0x08);

/** Bytes as they arrive. */
export type Chunks = AsyncIterable<Uint8Array>;

/** A file or standard input. */
export class Source {
  /** What messages call it. */
  readonly name: string;
  readonly #host: Host;
  readonly #path: string | undefined;

  constructor(host: Host, file = "-") {
    this.name = file === "-" ? "<stdin>" : file;
    this.#host = host;
    this.#path = file === "-" ? undefined : resolve(host.directory, file);
  }

  /** The bytes that the file takes, or 0 if that cannot be known without reading it. */
  get storedSize(): number {
    return this.#path !== undefined && existsSync(this.#path) ? Number(statusOf(this.#path).size) : 0;
  }

  /** Unpacks gzip, whatever the file is called, unless `raw` says that any bytes may be data. */
  async *chunks({ raw = false, limit = Number.POSITIVE_INFINITY } = {}): Chunks {
    try {
      const stored = this.#path === undefined ? this.#host.stdin() : readFile(this.#path, limit);
      let size = 0;
      for await (const chunk of raw ? stored : await unpacked(stored)) {
        size += chunk.length;
        checkSize(size, limit);
        yield chunk;
      }
    } catch (cause) {
      throw new InputError(`cannot read ${this.name}: ${reasonOf(cause)}`, { cause });
    }
  }

  async bytes({ raw = false, limit = FILE_LIMIT } = {}): Promise<Buffer> {
    const chunks = [];
    for await (const chunk of this.chunks({ raw, limit })) chunks.push(chunk);
    return Buffer.concat(chunks);
  }
}

export function checkSize(size: number, limit: number): void {
  if (size > limit) throw new Error(`it is larger than the limit of ${limit / 2 ** 20} MiB`);
}

async function* readFile(path: string, limit: number): Chunks {
  const descriptor = openSync(path, "r");
  const status = statusOf(descriptor);
  // A named pipe must be waited for without blocking. A plain file is quicker without a stream.
  if (status.isFIFO()) return yield* createReadStream(path, { fd: descriptor });
  try {
    checkSize(Number(status.size), limit);
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK);
      const size = readSync(descriptor, chunk);
      if (size === 0) return;
      yield chunk.subarray(0, size);
    }
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Gives the first few bytes, and the whole stream from its start. It never waits for bytes past a line's end, since
 * the writer may be waiting for an answer to that line.
 */
export async function peek(chunks: Chunks): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 4 && !head.includes("\n")) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): Chunks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, all()];
}

async function unpacked(stored: Chunks): Promise<Chunks> {
  const [head, all] = await peek(stored);
  if (!head.subarray(0, 3).equals(GZIP_MAGIC)) return all;
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  // An error destroys the last stream too, so its reader hears of it.
  return pipeline(all, createGunzip({ chunkSize: CHUNK }), () => {});
}
