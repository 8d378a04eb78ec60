import { fail } from "../errno.js";
import type { FileHandle, FileStatus } from "./file-system.js";

/** The flags of `open` on AArch64. */
export const Open = {
  access: 3,
  readOnly: 0,
  writeOnly: 1,
  readWrite: 2,
  create: 0o100,
  exclusive: 0o200,
  truncate: 0o1000,
  append: 0o2000,
  nonBlocking: 0o4000,
  directory: 0o40000,
  noFollow: 0o100000,
  closeOnExec: 0o2000000,
  path: 0o10000000,
  temporary: 0o20000000,
};

const PIPE_BYTES = 65536;
/** A write of no more than this goes into a pipe whole or not at all. */
const ATOMIC_PIPE_BYTES = 4096;

/** What one or more descriptors stand for. */
export abstract class OpenFile {
  /** How many descriptors and mappings hold it. */
  #uses = 0;
  position = 0;
  /** The number of its file system. */
  device = 0;

  constructor(
    readonly path: string,
    public flags: number,
  ) {}

  get isReadable(): boolean {
    return !(this.flags & Open.path) && !(this.flags & Open.writeOnly);
  }

  get isWritable(): boolean {
    const access = this.flags & Open.access;
    return !(this.flags & Open.path) && (access === Open.writeOnly || access === Open.readWrite);
  }

  get isSeekable(): boolean {
    return true;
  }

  abstract status(): FileStatus;

  /** Each gives the number of bytes that it moved, or nothing if it would have to wait. */
  abstract read(buffer: Uint8Array, position: number): number | undefined;
  abstract write(bytes: Uint8Array, position: number): number | undefined;

  /** Whether a read or a write would go ahead at once. */
  isReady(): boolean {
    return true;
  }

  hold(): this {
    this.#uses++;
    return this;
  }

  release(): void {
    if (--this.#uses === 0) this.close();
  }

  protected close(): void {}
}

export class RegularFile extends OpenFile {
  constructor(
    path: string,
    flags: number,
    readonly handle: FileHandle,
  ) {
    super(path, flags);
  }

  status(): FileStatus {
    return this.handle.status();
  }

  read(buffer: Uint8Array, position: number): number {
    return this.handle.read(buffer, position);
  }

  write(bytes: Uint8Array, position: number): number {
    this.handle.write(bytes, position);
    return bytes.length;
  }

  protected override close(): void {
    this.handle.close();
  }
}

/** A folder, or anything that was opened with O_PATH. */
export class NamedFile extends OpenFile {
  /** The names in a folder, as they were when it was first read. */
  listing: readonly string[] = [];
  readonly #status: FileStatus;

  constructor(path: string, flags: number, status: FileStatus) {
    super(path, flags);
    this.#status = status;
  }

  status(): FileStatus {
    return this.#status;
  }

  read(): never {
    fail("EISDIR");
  }

  write(): never {
    fail("EISDIR");
  }
}

export interface StreamBehaviour {
  readonly kind: "device" | "terminal" | "pipe";
  /** The width of a terminal. */
  readonly columns?: number;
  read?(buffer: Uint8Array): number | undefined;
  write?(bytes: Uint8Array): number | undefined;
  isReady?(): boolean;
  close?(): void;
}

/** A device, a standard stream or an end of a pipe. */
export class Stream extends OpenFile {
  constructor(
    path: string,
    flags: number,
    readonly behaviour: StreamBehaviour,
  ) {
    super(path, flags);
  }

  override get isSeekable(): boolean {
    return this.behaviour.kind === "device";
  }

  status(): FileStatus {
    return { kind: this.behaviour.kind === "pipe" ? "pipe" : "device", size: 0, mode: 0o666, modified: 0, id: 1n };
  }

  read(buffer: Uint8Array): number | undefined {
    return this.behaviour.read ? this.behaviour.read(buffer) : 0;
  }

  write(bytes: Uint8Array): number | undefined {
    return this.behaviour.write ? this.behaviour.write(bytes) : bytes.length;
  }

  override isReady(): boolean {
    return this.behaviour.isReady?.() ?? true;
  }

  protected override close(): void {
    this.behaviour.close?.();
  }
}

/** The end for reading, and the end for writing. */
export function makePipe(flags: number): [Stream, Stream] {
  const held = new Uint8Array(PIPE_BYTES);
  let size = 0;
  let isBroken = false;
  const close = (): void => {
    isBroken = true;
  };
  const reader = new Stream("pipe", flags | Open.readOnly, {
    kind: "pipe",
    close,
    isReady: () => size > 0 || isBroken,
    read(buffer) {
      if (size === 0 && !isBroken) return undefined;
      const count = Math.min(size, buffer.length);
      buffer.set(held.subarray(0, count));
      held.copyWithin(0, count, size);
      size -= count;
      return count;
    },
  });
  const writer = new Stream("pipe", flags | Open.writeOnly, {
    kind: "pipe",
    close,
    isReady: () => PIPE_BYTES - size >= ATOMIC_PIPE_BYTES || isBroken,
    write(bytes) {
      if (isBroken) fail("EPIPE");
      const count = Math.min(bytes.length, PIPE_BYTES - size);
      if (count < Math.min(bytes.length, ATOMIC_PIPE_BYTES)) return undefined;
      held.set(bytes.subarray(0, count), size);
      size += count;
      return count;
    },
  });
  return [reader, writer];
}
