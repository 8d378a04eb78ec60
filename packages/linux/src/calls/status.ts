import { fail } from "../errno.js";
import type { FileStatus } from "../files/file-system.js";
import { LONGEST_NAME } from "../files/namespace.js";
import { USER_ID } from "../identity.js";
import { int, longs, PAGE_BYTES, pair } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { checkFlags, type SystemCalls } from "./call.js";
import { At, descriptorNamed, existing, lookUp, lookUpAt } from "./lookup.js";

/** As `d_type` has them, and as a mode does from bit 12 up. */
export const FILE_TYPES: Readonly<Record<FileStatus["kind"], number>> = {
  pipe: 1,
  device: 2,
  folder: 4,
  file: 8,
  link: 10,
};
const Access = { execute: 1, write: 2, read: 4 };
const STATX_SYNC_FLAGS = 0x6000;
const STATX_BASIC_FIELDS = 0x7ff;
const EFFECTIVE_ACCESS = 0x200;
const EXT4_MAGIC = 0xef53;

interface Found {
  readonly status: FileStatus;
  readonly device: number;
}

function ofDescriptor({ descriptors }: Kernel, descriptor: number): Found {
  const file = descriptors.get(descriptor);
  return { status: file.status(), device: file.device };
}

function ofPath(kernel: Kernel, folder: bigint, address: bigint, flags: number): Found {
  checkFlags(flags, At.noFollow | At.noAutomount | At.emptyPath | STATX_SYNC_FLAGS);
  const path = kernel.user.readPath(address);
  const isOwn = path === "" && flags & At.emptyPath;
  const descriptor = isOwn && int(folder) >= 0 ? int(folder) : descriptorNamed(path);
  if (descriptor !== undefined) return ofDescriptor(kernel, descriptor);
  const { status, place } = existing(lookUp(kernel, folder, isOwn ? "." : path, !(flags & At.noFollow)));
  return { status, device: kernel.files.deviceOf(place?.files) };
}

/** The fields that `stat` and `statx` share. A file's three times are all that of its last change. */
function fieldsOf({ kind, mode, size, modified }: FileStatus): { mode: number; blocks: number; time: number[] } {
  const seconds = Math.floor(modified / 1000);
  const time = [seconds, Math.floor((modified - 1000 * seconds) * 1e6)];
  return { mode: (FILE_TYPES[kind] << 12) | mode, blocks: Math.ceil(size / 512), time };
}

function writeStat({ user }: Kernel, address: bigint, { status, device }: Found): number {
  const { mode, blocks, time } = fieldsOf(status);
  const identity = [device, status.id, pair(mode, 1), pair(USER_ID, USER_ID), 0, 0];
  user.writeLongs(address, ...identity, status.size, PAGE_BYTES, blocks, ...time, ...time, ...time, 0);
  return 0;
}

function checkAccess(kernel: Kernel, folder: bigint, address: bigint, wanted: number, flags: number): number {
  checkFlags(wanted, Access.read | Access.write | Access.execute);
  checkFlags(flags, At.noFollow | EFFECTIVE_ACCESS);
  const entry = existing(lookUpAt(kernel, folder, address, !(flags & At.noFollow)));
  if (wanted & Access.write && entry.status.kind !== "device") kernel.files.writable(entry);
  return wanted & ~(entry.status.mode >> 6) ? fail("EACCES") : 0;
}

/** A `struct statfs`. Its figures are fixed: 1 TiB, all of it free. */
function writeFileSystemStatus({ user }: Kernel, address: bigint): number {
  const blocks = 2 ** 28;
  // All blocks, the free ones and those that a user may have; then all inodes and the free ones.
  const counts = [blocks, blocks, blocks, blocks, blocks];
  user.writeLongs(address, EXT4_MAGIC, PAGE_BYTES, ...counts, 0, LONGEST_NAME, PAGE_BYTES, 0, 0, 0, 0, 0);
  return 0;
}

export const statusCalls: SystemCalls = {
  fstat: (kernel, descriptor, address) => writeStat(kernel, address, ofDescriptor(kernel, int(descriptor))),
  newfstatat: (kernel, folder, path, address, flags) =>
    writeStat(kernel, address, ofPath(kernel, folder, path, int(flags))),
  faccessat: (kernel, folder, path, wanted) => checkAccess(kernel, folder, path, int(wanted), 0),
  faccessat2: (kernel, folder, path, wanted, flags) => checkAccess(kernel, folder, path, int(wanted), int(flags)),

  statx(kernel, folder, path, flags, _mask, address) {
    const { status, device } = ofPath(kernel, folder, path, int(flags));
    const { mode, blocks, time } = fieldsOf(status);
    const identity = [pair(STATX_BASIC_FIELDS, PAGE_BYTES), 0, pair(1, USER_ID), pair(USER_ID, mode), status.id];
    const bytes = new Uint8Array(256);
    bytes.set(longs(...identity, status.size, blocks, 0, ...time, 0, 0, ...time, ...time, 0, pair(0, device)));
    kernel.user.write(address, bytes);
    return 0;
  },

  statfs(kernel, path, address) {
    existing(kernel.files.resolve(kernel.user.readPath(path)));
    return writeFileSystemStatus(kernel, address);
  },

  fstatfs(kernel, descriptor, address) {
    kernel.descriptors.get(int(descriptor));
    return writeFileSystemStatus(kernel, address);
  },
};
