import { fail } from "../errno.js";
import type { Entry, Place } from "../files/namespace.js";
import { isWithin } from "../files/paths.js";
import { USER_ID } from "../identity.js";
import { int, long, utf8 } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { checkFlags, type SystemCalls } from "./call.js";
import { At, descriptorNamed, existing, lookUp, lookUpAt } from "./lookup.js";
import { LARGEST_FILE } from "./transfer.js";

const NO_REPLACE = 1;
const Nanoseconds = { now: 2 ** 30 - 1, omit: 2 ** 30 - 2 };

/** Where something new may be made. */
function vacant(kernel: Kernel, folder: bigint, address: bigint): Place {
  const entry = lookUpAt(kernel, folder, address, false);
  return entry.status ? fail("EEXIST") : kernel.files.writable(entry);
}

/** A name that is to be taken away or replaced, which `.` and `..` cannot be. */
function lookUpName(kernel: Kernel, folder: bigint, address: bigint): Entry {
  const path = kernel.user.readPath(address);
  return /(^|\/)\.\.?\/*$/.test(path) ? fail("EINVAL") : lookUp(kernel, folder, path, false);
}

function ofDescriptor({ files, descriptors }: Kernel, descriptor: bigint): Entry {
  return files.resolve(descriptors.get(int(descriptor)).path);
}

function change(kernel: Kernel, entry: Entry, changes: { mode?: number; modified?: number }): number {
  const { files, path } = kernel.files.writable(existing(entry));
  files.change(path, changes);
  return 0;
}

function enter({ files }: Kernel, entry: Entry): number {
  if (existing(entry).status.kind !== "folder") fail("ENOTDIR");
  files.directory = entry.path;
  return 0;
}

/** Every file belongs to the process's user, and can belong to no other. */
function keepOwner(...ids: readonly bigint[]): number {
  return ids.every((id) => int(id) === -1 || int(id) === USER_ID) ? 0 : fail("EPERM");
}

function rename(kernel: Kernel, from: Entry, to: Entry, flags: number): number {
  checkFlags(flags, NO_REPLACE);
  const isFolder = existing(from).status.kind === "folder";
  const [source, target] = [from, to].map((entry) => kernel.files.removable(entry));
  if (source.files !== target.files) fail("EXDEV");
  if (to.status && flags & NO_REPLACE) fail("EEXIST");
  if (to.status && (to.status.kind === "folder") !== isFolder) fail(isFolder ? "ENOTDIR" : "EISDIR");
  // Windows has other errors for moving a folder into itself, so this is not left to the host.
  if (target.path !== source.path && isWithin(target.path, source.path)) fail("EINVAL");
  source.files.rename(source.path, target.path);
  return 0;
}

export const pathCalls: SystemCalls = {
  chdir: (kernel, path) => enter(kernel, kernel.files.resolve(kernel.user.readPath(path))),
  fchdir: (kernel, descriptor) => enter(kernel, ofDescriptor(kernel, descriptor)),
  fchmod: (kernel, descriptor, mode) => change(kernel, ofDescriptor(kernel, descriptor), { mode: int(mode) & 0o777 }),
  fchmodat: (kernel, folder, path, mode) => change(kernel, lookUpAt(kernel, folder, path), { mode: int(mode) & 0o777 }),
  fchown: ({ descriptors }, descriptor, user, group) => descriptors.get(int(descriptor)) && keepOwner(user, group),
  fchownat: (kernel, folder, path, user, group, flags) =>
    existing(lookUpAt(kernel, folder, path, !(int(flags) & At.noFollow))) && keepOwner(user, group),
  renameat: (kernel, fromFolder, from, toFolder, to) =>
    rename(kernel, lookUpName(kernel, fromFolder, from), lookUpName(kernel, toFolder, to), 0),
  renameat2: (kernel, fromFolder, from, toFolder, to, flags) =>
    rename(kernel, lookUpName(kernel, fromFolder, from), lookUpName(kernel, toFolder, to), int(flags)),

  getcwd({ files, user }, address, room) {
    const bytes = utf8(`${files.directory}\0`);
    if (room < bytes.length) fail("ERANGE");
    user.write(address, bytes);
    return bytes.length;
  },

  umask(kernel, mask) {
    const old = kernel.umask;
    kernel.umask = int(mask) & 0o777;
    return old;
  },

  mkdirat(kernel, folder, address, mode) {
    const { files, path } = vacant(kernel, folder, address);
    files.makeFolder(path, int(mode) & 0o777 & ~kernel.umask);
    return 0;
  },

  unlinkat(kernel, folder, address, flags) {
    checkFlags(int(flags), At.removeFolder);
    const entry = existing(lookUpName(kernel, folder, address));
    const isFolder = entry.status.kind === "folder";
    if (isFolder !== (int(flags) !== 0)) fail(isFolder ? "EISDIR" : "ENOTDIR");
    const { files, path } = kernel.files.removable(entry);
    files.remove(path);
    return 0;
  },

  symlinkat(kernel, targetAddress, folder, address) {
    const target = kernel.user.readPath(targetAddress) || fail("ENOENT");
    const { files, path } = vacant(kernel, folder, address);
    files.makeSymbolicLink(path, target);
    return 0;
  },

  linkat(kernel, fromFolder, from, toFolder, to, flags) {
    checkFlags(int(flags), At.follow);
    const entry = existing(lookUpAt(kernel, fromFolder, from, int(flags) !== 0));
    const { files, path } = vacant(kernel, toFolder, to);
    if (entry.place?.files !== files) fail("EXDEV");
    // Some hosts would follow a symbolic link here, wherever it leads.
    if (entry.status.kind !== "file") fail("EPERM");
    files.makeHardLink(path, entry.place.path);
    return 0;
  },

  readlinkat(kernel, folder, pathAddress, address, room) {
    if (int(room) <= 0) fail("EINVAL");
    const path = kernel.user.readPath(pathAddress);
    const descriptor = descriptorNamed(path);
    const targetOf = ({ place, status }: Entry): string =>
      place && status?.kind === "link" ? place.files.readLink(place.path) : fail("EINVAL");
    const target =
      descriptor === undefined
        ? targetOf(existing(lookUp(kernel, folder, path, false)))
        : (kernel.descriptors.find(descriptor) ?? fail("ENOENT")).path;
    const bytes = utf8(target).subarray(0, int(room));
    kernel.user.write(address, bytes);
    return bytes.length;
  },

  truncate(kernel, address, size) {
    const entry = existing(kernel.files.resolve(kernel.user.readPath(address)));
    if (entry.status.kind === "folder") fail("EISDIR");
    if (entry.status.kind !== "file" || long(size) < 0) fail("EINVAL");
    if (long(size) > LARGEST_FILE) fail("EFBIG");
    const { files, path } = kernel.files.writable(entry);
    const handle = files.open(path, "write");
    try {
      handle.truncate(long(size));
    } finally {
      handle.close();
    }
    return 0;
  },

  utimensat(kernel, folder, path, times, flags) {
    checkFlags(int(flags), At.noFollow);
    const entry = path === 0n ? ofDescriptor(kernel, folder) : lookUpAt(kernel, folder, path, int(flags) === 0);
    const [, , seconds, nanoseconds] =
      times === 0n ? [0, 0, 0, Nanoseconds.now] : kernel.user.readLongs(times, 4).map(long);
    if (nanoseconds === Nanoseconds.omit) return change(kernel, entry, {});
    const now = Number((kernel.time.epoch + kernel.time.now.shown) / 1_000_000n);
    if (nanoseconds === Nanoseconds.now) return change(kernel, entry, { modified: now });
    if (nanoseconds < 0 || nanoseconds >= 1e9 || Math.abs(seconds) > 2 ** 40) fail("EINVAL");
    return change(kernel, entry, { modified: 1000 * seconds + nanoseconds / 1e6 });
  },
};
