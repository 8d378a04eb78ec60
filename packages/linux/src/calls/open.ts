import { errorNumberOf, fail } from "../errno.js";
import { MemoryFiles } from "../files/memory-files.js";
import type { Entry } from "../files/namespace.js";
import { NamedFile, Open, type OpenFile, RegularFile, Stream, type StreamBehaviour } from "../files/open-file.js";
import { baseName } from "../files/paths.js";
import { int } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { checkFlags, type SystemCalls } from "./call.js";
import { descriptorNamed, lookUp } from "./lookup.js";

const OPENING_FLAGS = Open.create | Open.exclusive | Open.truncate | Open.closeOnExec;

function deviceAt({ random }: Kernel, path: string): StreamBehaviour {
  const zeros = (buffer: Uint8Array): number => buffer.fill(0).length;
  const name = baseName(path);
  if (name === "null") return { kind: "device" };
  if (name === "zero") return { kind: "device", read: zeros };
  if (name === "full") return { kind: "device", read: zeros, write: () => fail("ENOSPC") };
  return { kind: "device", read: (buffer) => random.fill(buffer).length };
}

/** A file with no name, which lasts as long as it is open. */
function unnamedFile({ files }: Kernel, name: string, flags: number): OpenFile {
  const own = new MemoryFiles();
  return Object.assign(new RegularFile(name, flags, own.create("file", 0o600)), { device: files.deviceOf(own) });
}

function openEntry(kernel: Kernel, entry: Entry, flags: number, mode: number): OpenFile {
  const { path, place, status } = entry;
  const kept = flags & ~OPENING_FLAGS;
  const access = flags & Open.access;
  if (!status) {
    if (!(flags & Open.create) || flags & Open.path) fail("ENOENT");
    const { files, path: within } = kernel.files.writable(entry);
    return new RegularFile(path, kept, files.create(within, mode & 0o777 & ~kernel.umask));
  }
  if (flags & Open.directory && status.kind !== "folder") fail("ENOTDIR");
  if (flags & Open.path) return new NamedFile(path, kept, status);
  if (flags & Open.create && flags & Open.exclusive) fail("EEXIST");
  switch (status.kind) {
    case "link":
      return fail("ELOOP");
    case "pipe":
      return fail("ENXIO");
    case "device":
      return path.startsWith("/dev/") ? new Stream(path, kept, deviceAt(kernel, path)) : fail("ENXIO");
    case "folder":
      // A C library then makes a temporary file that has a name.
      if (flags & Open.temporary) fail("ENOTSUP");
      return access === Open.readOnly && !(flags & Open.create) ? new NamedFile(path, kept, status) : fail("EISDIR");
    default: {
      const { files, path: within } = access === Open.readOnly && place ? place : kernel.files.writable(entry);
      const handle = files.open(
        within,
        access === Open.readOnly ? "read" : access === Open.writeOnly ? "write" : "both",
      );
      if (flags & Open.truncate && access !== Open.readOnly) handle.truncate(0);
      return new RegularFile(path, kept, handle);
    }
  }
}

function open(kernel: Kernel, folder: bigint, path: string, flags: number, mode: number): OpenFile {
  const descriptor = descriptorNamed(path);
  if (descriptor !== undefined) return kernel.descriptors.find(descriptor) ?? fail("ENOENT");
  const isNew = flags & Open.create && flags & Open.exclusive;
  const entry = lookUp(kernel, folder, path, !(flags & Open.noFollow || isNew));
  if (flags & Open.create && path.endsWith("/")) fail("EISDIR");
  return Object.assign(openEntry(kernel, entry, flags, mode), { device: kernel.files.deviceOf(entry.place?.files) });
}

export const openCalls: SystemCalls = {
  openat(kernel, folder, address, flags, mode) {
    const path = kernel.user.readPath(address);
    const number = kernel.descriptors.free();
    const isLibrary = /\.so(\.\d+)*$/.test(path);
    try {
      const file = open(kernel, folder, path, int(flags), int(mode));
      if (isLibrary) kernel.missingLibrary = undefined;
      return kernel.descriptors.set(number, file, Boolean(int(flags) & Open.closeOnExec));
    } catch (error) {
      if (isLibrary && errorNumberOf(error)) kernel.missingLibrary = baseName(path);
      throw error;
    }
  },

  memfd_create(kernel, name, flags) {
    checkFlags(int(flags), 3);
    const file = unnamedFile(kernel, `/memfd:${kernel.user.readPath(name)}`, Open.readWrite);
    return kernel.descriptors.set(kernel.descriptors.free(), file, Boolean(flags & 1n));
  },
};
