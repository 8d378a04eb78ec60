import { fail } from "../errno.js";
import type { FileStatus } from "../files/file-system.js";
import type { Entry } from "../files/namespace.js";
import { int } from "../integers.js";
import type { Kernel } from "../kernel.js";

/** The flags of the calls whose names end in `at`. */
export const At = { noFollow: 0x100, removeFolder: 0x200, follow: 0x400, noAutomount: 0x800, emptyPath: 0x1000 };
const CURRENT_FOLDER = -100;

/** What a path leads to, from the folder that a descriptor stands for. */
export function lookUp({ files, descriptors }: Kernel, folder: bigint, path: string, follow = true): Entry {
  if (path === "" || path.startsWith("/") || int(folder) === CURRENT_FOLDER) return files.resolve(path, { follow });
  const file = descriptors.get(int(folder));
  return file.status().kind === "folder" ? files.resolve(path, { from: file.path, follow }) : fail("ENOTDIR");
}

export function lookUpAt(kernel: Kernel, folder: bigint, address: bigint, follow = true): Entry {
  return lookUp(kernel, folder, kernel.user.readPath(address), follow);
}

export function existing(entry: Entry): Entry & { readonly status: FileStatus } {
  return entry.status ? { ...entry, status: entry.status } : fail("ENOENT");
}

/** The descriptor that a path such as /dev/stdout or /proc/self/fd/3 stands for. */
export function descriptorNamed(path: string): number | undefined {
  const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
  const numbered = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return standard >= 0 ? standard : numbered ? Number(numbered[1]) : undefined;
}
