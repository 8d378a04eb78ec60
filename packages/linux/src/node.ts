/// <reference types="node" />
import * as fs from "node:fs";
import { isAbsolute, join, resolve, sep } from "node:path";
import { InputError } from "@bfsim/state";
import { fail } from "./errno.js";
import type { FileHandle, FileStatus, FileSystem } from "./files/file-system.js";
import type { Clock } from "./time.js";

/** Where Debian and Ubuntu put the C library of libc6-arm64-cross. */
const CROSS_SYSROOT = "/usr/aarch64-linux-gnu";
/** On Windows these would name another folder, a stream or a device. */
const SPECIAL_ON_WINDOWS = /[\\:]|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$)(\.|\/|$)/i;
/** A program is not to make a file that runs with the rights of the user. */
const PERMISSION_BITS = 0o777;

/** The path at which a program sees one of the host's. On Windows, `C:\work` is `/C:/work`. */
export function guestPath(path: string): string {
  const full = resolve(path);
  return sep === "/" ? full : `/${full.split(sep).filter(Boolean).join("/")}`;
}

/** The installed sysroot for AArch64, if there is one. */
export function findSysroot(): string | undefined {
  return fs.existsSync(`${CROSS_SYSROOT}/lib/ld-linux-aarch64.so.1`) ? CROSS_SYSROOT : undefined;
}

/** The host's time. Sleeping blocks the thread. */
export function hostClock(): Clock {
  const origin = BigInt(Date.now()) * 1_000_000n - process.hrtime.bigint();
  return {
    now: () => origin + process.hrtime.bigint(),
    sleep: (nanoseconds) =>
      void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(nanoseconds) / 1e6),
  };
}

/** The files under one of the host's folders. */
export function hostFolder(folder: string, { readOnly = false }: { readonly readOnly?: boolean } = {}): FileSystem {
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) throw new InputError(`${folder} is not a folder`);
  const root = fs.realpathSync(folder);
  const { dev, ino } = fs.statSync(root, { bigint: true });
  const at = (path: string): string =>
    sep !== "/" && SPECIAL_ON_WINDOWS.test(path) ? fail("EINVAL") : join(root, path);
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_NOFOLLOW = 0 } = fs.constants;
  return {
    isReadOnly: readOnly,
    status(path) {
      const stats = fs.lstatSync(at(path), { bigint: true, throwIfNoEntry: false });
      // Through another of its folders, a program may have put a link in the place of one that leads here.
      if (path === "" && (stats?.dev !== dev || stats.ino !== ino)) return undefined;
      return stats && statusOf(stats);
    },
    list: (path) => fs.readdirSync(at(path)),
    readLink(path) {
      const target = fs.readlinkSync(at(path));
      return sep !== "/" && isAbsolute(target) ? guestPath(target) : target.replaceAll(sep, "/");
    },
    open: (path, access) =>
      handleOf(fs.openSync(at(path), { read: O_RDONLY, write: O_WRONLY, both: O_RDWR }[access] | O_NOFOLLOW)),
    create: (path, mode) => handleOf(fs.openSync(at(path), O_RDWR | O_CREAT | O_EXCL, mode & PERMISSION_BITS)),
    makeFolder: (path, mode) => fs.mkdirSync(at(path), mode & PERMISSION_BITS),
    makeSymbolicLink: (path, target) => fs.symlinkSync(target, at(path)),
    makeHardLink: (path, existing) => fs.linkSync(at(existing), at(path)),
    remove: (path) => (fs.lstatSync(at(path)).isDirectory() ? fs.rmdirSync : fs.unlinkSync)(at(path)),
    rename: (from, to) => fs.renameSync(at(from), at(to)),
    change(path, { mode, modified }) {
      if (mode !== undefined) fs.chmodSync(at(path), mode & PERMISSION_BITS);
      if (modified !== undefined) fs.lutimesSync(at(path), new Date(modified), new Date(modified));
    },
  };
}

function statusOf(stats: fs.BigIntStats): FileStatus {
  // A device or a socket of the host's is shown as a pipe, which a program cannot open.
  const kind = stats.isFile() ? "file" : stats.isDirectory() ? "folder" : stats.isSymbolicLink() ? "link" : "pipe";
  const mode = Number(stats.mode) & PERMISSION_BITS;
  return { kind, size: Number(stats.size), mode, modified: Number(stats.mtimeMs), id: stats.ino };
}

function handleOf(descriptor: number): FileHandle {
  return {
    status: () => statusOf(fs.fstatSync(descriptor, { bigint: true })),
    read(buffer, position) {
      let done = 0;
      for (let count = 1; count > 0 && done < buffer.length; done += count) {
        count = fs.readSync(descriptor, buffer, done, Math.min(buffer.length - done, 2 ** 30), position + done);
      }
      return done;
    },
    write(bytes, position) {
      for (let done = 0; done < bytes.length; ) {
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
    },
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    close: () => fs.closeSync(descriptor),
  };
}
