import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "@bfsim/state";
import { reasonOf } from "../errors.js";
import type { Invocation } from "../invocation.js";
import { Printer } from "../terminal/printer.js";
import { statusOf } from "./status.js";

/** Text by lines, or bytes as they are. */
export type Pieces = Iterable<string | Uint8Array>;

const PIECES_BETWEEN_PAUSES = 256;

/** Writes to standard output, or to a file that is replaced only once all is written. A `.gz` file is packed. */
export async function writeOutput(invocation: Invocation, file: string | undefined, pieces: Pieces): Promise<void> {
  if (file === undefined || file === "-") {
    for (const piece of pieces) print(invocation.out, piece);
    return;
  }
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      throw new InputError(`cannot write ${file}: ${reasonOf(cause)}`, { cause });
    }
  };
  const pack = /\.gz$/i.test(file) ? (await import("node:zlib")).gzipSync : undefined;
  const given = resolve(invocation.host.directory, file);
  const old = existsSync(given) ? statusOf(given) : undefined;
  // A device or a pipe is written to, never replaced, and a link stays a link.
  const target = old?.isFile() ? realpathSync(given) : given;
  const draft = old && !old.isFile() ? undefined : `${target}.${process.pid}.tmp`;
  const descriptor = attempt(() => openSync(draft ?? target, draft ? "wx" : "w", old && Number(old.mode)));
  let interrupted = false;
  const stopListening = invocation.host.onInterrupt(() => {
    interrupted = true;
  });
  try {
    try {
      const printer = new Printer((data) => attempt(() => writeFileSync(descriptor, pack?.(data) ?? data)));
      let count = 0;
      for (const piece of pieces) {
        print(printer, piece);
        if (++count % PIECES_BETWEEN_PAUSES === 0) await setImmediate();
        if (interrupted) return invocation.fail(`interrupted; ${file} is as it was`, 130);
      }
      printer.flush();
    } finally {
      closeSync(descriptor);
    }
    if (draft) attempt(() => renameSync(draft, target));
  } finally {
    stopListening();
    if (draft) rmSync(draft, { force: true });
  }
}

function print(printer: Printer, piece: string | Uint8Array): void {
  if (typeof piece === "string") printer.line(piece);
  else printer.raw(piece);
}
