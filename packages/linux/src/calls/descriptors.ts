import { fail } from "../errno.js";
import { MOST_DESCRIPTORS } from "../files/descriptors.js";
import { makePipe, NamedFile, Open, RegularFile, Stream } from "../files/open-file.js";
import { int, long, longs, pair, roundUp, utf8, viewOf } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { checkFlags, type SystemCall, type SystemCalls } from "./call.js";
import { FILE_TYPES } from "./status.js";
import { LARGEST_FILE } from "./transfer.js";

const Control = {
  duplicate: 0,
  getDescriptorFlags: 1,
  setDescriptorFlags: 2,
  getFlags: 3,
  setFlags: 4,
  getLock: 5,
  setLock: 6,
  waitForLock: 7,
  duplicateClosingOnExec: 1030,
};
const UNLOCKED = 2;
const Terminal = { getSettings: 0x5401, setSettings: [0x5402, 0x5403, 0x5404], getSize: 0x5413 };
const Seek = { set: 0, current: 1, end: 2, data: 3, hole: 4 };
/** The bytes of a `linux_dirent64` before its name. */
const ENTRY_BYTES = 19;

/** Flushing, advising and locking change nothing for a lone process, so only the descriptor is checked. */
const checkOnly: SystemCall = ({ descriptors }, descriptor) => {
  descriptors.get(int(descriptor));
  return 0;
};

function resizable({ descriptors }: Kernel, descriptor: bigint, size: number): RegularFile {
  const file = descriptors.get(int(descriptor));
  if (size < 0 || !(file instanceof RegularFile) || !file.isWritable) fail("EINVAL");
  return size > LARGEST_FILE ? fail("EFBIG") : file;
}

export const descriptorCalls: SystemCalls = {
  fsync: checkOnly,
  fdatasync: checkOnly,
  fadvise64: checkOnly,
  flock: checkOnly,
  sync: () => 0,

  close({ descriptors }, descriptor) {
    descriptors.close(int(descriptor));
    return 0;
  },

  dup: ({ descriptors }, old) => descriptors.set(descriptors.free(), descriptors.get(int(old))),

  dup3({ descriptors }, old, wanted, flags) {
    checkFlags(int(flags), Open.closeOnExec);
    if (int(old) === int(wanted)) fail("EINVAL");
    if (int(wanted) >>> 0 >= MOST_DESCRIPTORS) fail("EBADF");
    return descriptors.set(int(wanted), descriptors.get(int(old)), int(flags) !== 0);
  },

  pipe2({ descriptors, user }, address, flags) {
    checkFlags(int(flags), Open.closeOnExec | Open.nonBlocking);
    const first = descriptors.free();
    const numbers = [first, descriptors.free(first + 1)];
    user.writeLongs(address, pair(numbers[0], numbers[1]));
    for (const [index, end] of makePipe(int(flags) & Open.nonBlocking).entries()) {
      descriptors.set(numbers[index], end, Boolean(int(flags) & Open.closeOnExec));
    }
    return 0;
  },

  fcntl({ descriptors, user }, descriptor, command, argument) {
    const entry = descriptors.entry(int(descriptor));
    const { file } = entry;
    const changeable = Open.append | Open.nonBlocking;
    switch (int(command)) {
      case Control.duplicate:
      case Control.duplicateClosingOnExec:
        if (int(argument) >>> 0 >= MOST_DESCRIPTORS) fail("EINVAL");
        return descriptors.set(descriptors.free(int(argument)), file, int(command) !== Control.duplicate);
      case Control.getDescriptorFlags:
        return Number(entry.closesOnExec);
      case Control.setDescriptorFlags:
        entry.closesOnExec = Boolean(argument & 1n);
        return 0;
      case Control.getFlags:
        return file.flags >>> 0;
      case Control.setFlags:
        file.flags = (file.flags & ~changeable) | (int(argument) & changeable);
        return 0;
      case Control.getLock:
        user.write(argument, Uint8Array.of(UNLOCKED, 0));
        return 0;
      case Control.setLock:
      case Control.waitForLock:
        return 0;
      default:
        return fail("EINVAL");
    }
  },

  ioctl({ descriptors, user }, descriptor, request, address) {
    const file = descriptors.get(int(descriptor));
    if (!(file instanceof Stream) || file.behaviour.kind !== "terminal") fail("ENOTTY");
    if (int(request) === Terminal.getSize)
      user.writeLongs(address, pair(24 | ((file.behaviour.columns ?? 80) << 16), 0));
    // A `termios` as a terminal starts: whole lines, echoed, at 38,400 baud.
    else if (int(request) === Terminal.getSettings)
      user.write(address, longs(pair(0x500, 5), pair(0xbf, 0x8a3b), 0, 0, 0).subarray(0, 36));
    else if (!Terminal.setSettings.includes(int(request))) fail("ENOTTY");
    return 0;
  },

  lseek({ descriptors }, descriptor, distance, whence) {
    const file = descriptors.get(int(descriptor));
    if (!file.isSeekable) fail("ESPIPE");
    const [offset, { size }] = [long(distance), file.status()];
    const seeksContents = int(whence) === Seek.data || int(whence) === Seek.hole;
    if (seeksContents && (offset < 0 || offset >= size)) fail("ENXIO");
    const position = [offset, file.position + offset, size + offset, offset, size][int(whence)];
    if (!(position >= 0 && position <= LARGEST_FILE)) fail("EINVAL");
    if (!(file instanceof Stream)) file.position = position;
    return file.position;
  },

  ftruncate(kernel, descriptor, size) {
    resizable(kernel, descriptor, long(size)).handle.truncate(long(size));
    return 0;
  },

  fallocate(kernel, descriptor, mode, offset, size) {
    if (int(mode) !== 0) fail("ENOTSUP");
    if (long(offset) < 0 || long(size) <= 0) fail("EINVAL");
    const end = long(offset) + long(size);
    const { handle } = resizable(kernel, descriptor, end);
    if (end > handle.status().size) handle.truncate(end);
    return 0;
  },

  getdents64({ descriptors, files, user }, descriptor, address, room) {
    const file = descriptors.get(int(descriptor));
    if (!file.isReadable) fail("EBADF");
    if (!(file instanceof NamedFile)) fail("ENOTDIR");
    const folder = files.resolve(file.path);
    if (folder.status?.kind !== "folder") fail("ENOENT");
    if (file.position === 0) file.listing = [".", "..", ...files.list(folder)];
    let done = 0;
    for (; file.position < file.listing.length; file.position++) {
      const name = file.listing[file.position];
      const { status } = file.position < 2 ? files.resolve(`${file.path}/${name}`) : files.child(folder, name);
      if (!status) continue;
      const text = utf8(name);
      const entry = new Uint8Array(roundUp(ENTRY_BYTES + text.length + 1, 8));
      if (done + entry.length > int(room) >>> 0) return done || fail("EINVAL");
      entry.set(longs(status.id, file.position + 1));
      viewOf(entry).setUint16(16, entry.length, true);
      entry.set([FILE_TYPES[status.kind], ...text], ENTRY_BYTES - 1);
      user.write(address + BigInt(done), entry);
      done += entry.length;
    }
    return done;
  },
};
