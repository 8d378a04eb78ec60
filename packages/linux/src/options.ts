import type { FileSystem } from "./files/file-system.js";
import type { Clock } from "./time.js";

/** What a process is given. It reaches nothing else. */
export interface ProcessOptions {
  /** The program's name: its first argument, and where it can read itself. By default `/program`. */
  readonly path?: string;
  /** The arguments after its name. */
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** File systems, by the absolute paths at which the program sees them. `/tmp` is by default a new one in memory. */
  readonly folders?: Readonly<Record<string, FileSystem>>;
  /** The current folder. By default the first of `folders`, or `/tmp`. */
  readonly directory?: string;
  /** The loader and libraries of a dynamic program. It lies under everything else at `/`, and is only read. */
  readonly sysroot?: FileSystem;
  /** Standard input: all of it, or a function that fills a buffer and gives the count, which is zero at the end. */
  readonly input?: Uint8Array | ((buffer: Uint8Array) => number);
  /** Takes what it writes to standard output (1) and standard error (2). Without it, that is dropped. */
  readonly write?: (bytes: Uint8Array, descriptor: 1 | 2) => void;
  /** The standard descriptors that are terminals, with their widths. */
  readonly terminals?: { readonly [descriptor in 0 | 1 | 2]?: number };
  /** Without one, time is counted: a nanosecond for each instruction, from a fixed date. */
  readonly clock?: Clock;
  /** What `getpid` gives. By default 1000. */
  readonly id?: number;
  /** The lengths in bits that `prctl` may choose among. By default all five. */
  readonly vectorLengths?: { readonly vl?: readonly number[]; readonly svl?: readonly number[] };
  /** The most memory that it may use, in bytes. By default 3 GiB, which is also the highest. */
  readonly memoryLimit?: number;
  /** Told, once each, of what the model leaves out and the program asked for. */
  readonly note?: (message: string) => void;
  /** Told of each path that the program asked for outside all that it was given. */
  readonly onRefusal?: (path: string) => void;
  /** Told of each path that the program asked for within them, and that did not exist. */
  readonly onMissing?: (path: string) => void;
}
