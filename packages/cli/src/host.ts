import { readSync, writeSync } from "node:fs";
import { ClosedPipe, reasonOf } from "./errors.js";
import { statusOf } from "./files/status.js";

export interface Output {
  /** Returns once the data is taken, so that a slow reader slows the writer. */
  write(data: string | Uint8Array): void;
  /** The width of the terminal, or nothing if this is no terminal. */
  readonly columns?: number;
}

/** The surroundings of a command. */
export interface Host {
  /** What paths are relative to, and where plugins are looked for. */
  readonly directory: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  stdin(): AsyncIterable<Uint8Array>;
  /** Standard input for a program that `exec` runs. Without it, all of `stdin` is read first. */
  readonly blockingInput?: {
    /** Waits for some bytes, and gives their number, which is zero at the end. */
    read(buffer: Uint8Array): number;
    isTerminal(): boolean;
  };
  readonly stdout: Output;
  readonly stderr: Output;
  /** Calls `handler` on Ctrl-C, until the function that it returns is called. */
  onInterrupt(handler: () => void): () => void;
}

export function processHost(): Host {
  return {
    directory: process.cwd(),
    env: process.env,
    stdin: () => process.stdin,
    blockingInput: {
      read: readInput,
      isTerminal: () => statusOf(0).isCharacterDevice() && process.stdin.isTTY === true,
    },
    stdout: outputOf(1, () => process.stdout),
    stderr: outputOf(2, () => process.stderr),
    onInterrupt(handler) {
      process.once("SIGINT", handler);
      return () => process.off("SIGINT", handler);
    },
  };
}

/** Node's streams queue without bound on a pipe, and take milliseconds to set up, so only terminals get them. */
function outputOf(descriptor: number, stream: () => NodeJS.WriteStream): Output {
  if (statusOf(descriptor).isCharacterDevice() && stream().isTTY) {
    return { write: (data) => stream().write(data), columns: stream().columns || 80 };
  }
  return { write: (data) => writeAll(descriptor, typeof data === "string" ? Buffer.from(data) : data) };
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") throw new ClosedPipe();
      if (code !== "EAGAIN") throw new Error(`cannot write the output: ${reasonOf(error)}`);
      waitForOtherEnd();
    }
  }
}

function readInput(buffer: Uint8Array): number {
  for (;;) {
    try {
      return readSync(0, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      waitForOtherEnd();
    }
  }
}

/** The pipe is full or empty, and whoever made it made it non-blocking. */
function waitForOtherEnd(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}
