import { fail } from "../errno.js";
import { utf8 } from "../integers.js";
import type { FileHandle, FileStatus, FileSystem } from "./file-system.js";
import { baseName, isWithin, namesOf } from "./paths.js";

/** The most that a program may add, after which writes fail as on a full disk. */
const MOST_BYTES = 2 ** 30;

class Inode {
  /** A file's contents or a link's target, and then room to grow. */
  bytes: Uint8Array = new Uint8Array(0);
  size = 0;
  /** Whether `bytes` is its own. Those that it was made from are copied before the first change. */
  isOwned = true;
  modified = 0;
  /** Its names and its open handles. */
  uses = 1;
  readonly children = new Map<string, Inode>();

  constructor(
    readonly kind: FileStatus["kind"],
    public mode: number,
    readonly id: bigint,
  ) {}

  status(): FileStatus {
    const { kind, size, mode, modified, id } = this;
    return { kind, size, mode, modified, id };
  }
}

/** Files that are kept in memory. */
export class MemoryFiles implements FileSystem {
  readonly isReadOnly: boolean;
  readonly #root = new Inode("folder", 0o755, 1n);
  #lastId = 1n;
  #ownedBytes = 0;

  /** `files` holds contents by path, such as `data/weights.bin`. They are not changed by what a program writes. */
  constructor(
    files: Readonly<Record<string, Uint8Array | string>> = {},
    { readOnly = false }: { readonly readOnly?: boolean } = {},
  ) {
    this.isReadOnly = readOnly;
    for (const [path, contents] of Object.entries(files)) {
      let folder = "";
      for (const name of namesOf(path).slice(0, -1)) {
        folder += `/${name}`;
        if (!this.#find(folder)) this.makeFolder(folder, 0o755);
      }
      const bytes = typeof contents === "string" ? utf8(contents) : contents;
      Object.assign(this.#make(path, "file", 0o755), { bytes, size: bytes.length, isOwned: false });
    }
  }

  /** A copy of a file's bytes, or nothing if there is no such file. */
  contents(path: string): Uint8Array | undefined {
    const inode = this.#find(path);
    return inode?.kind === "file" ? new Uint8Array(inode.bytes.subarray(0, inode.size)) : undefined;
  }

  status(path: string): FileStatus | undefined {
    return this.#find(path)?.status();
  }

  list(path: string): string[] {
    return [...this.#get(path).children.keys()];
  }

  readLink(path: string): string {
    return new TextDecoder().decode(this.#get(path).bytes);
  }

  open(path: string): FileHandle {
    const inode = this.#get(path);
    inode.uses++;
    return {
      status: () => inode.status(),
      read(buffer, position) {
        const bytes = inode.bytes.subarray(position, Math.min(position + buffer.length, inode.size));
        buffer.set(bytes);
        return bytes.length;
      },
      write: (bytes, position) => {
        this.#resize(inode, Math.max(inode.size, position + bytes.length));
        inode.bytes.set(bytes, position);
      },
      truncate: (size) => this.#resize(inode, size),
      close: () => this.#release(inode),
    };
  }

  create(path: string, mode: number): FileHandle {
    this.#make(path, "file", mode);
    return this.open(path);
  }

  makeFolder(path: string, mode: number): void {
    this.#make(path, "folder", mode);
  }

  makeSymbolicLink(path: string, target: string): void {
    const bytes = utf8(target);
    Object.assign(this.#make(path, "link", 0o777), { bytes, size: bytes.length, isOwned: false });
  }

  makeHardLink(path: string, existing: string): void {
    this.#add(path, this.#get(existing)).uses++;
  }

  remove(path: string): void {
    const inode = this.#get(path);
    if (inode.children.size > 0) fail("ENOTEMPTY");
    this.#parentOf(path).children.delete(baseName(path));
    this.#release(inode);
  }

  rename(from: string, to: string): void {
    const [inode, replaced] = [this.#get(from), this.#find(to)];
    if (inode === replaced) return;
    if (isWithin(to, from)) fail("EINVAL");
    if (replaced) this.remove(to);
    this.#add(to, inode);
    this.#parentOf(from).children.delete(baseName(from));
  }

  change(path: string, { mode, modified }: { readonly mode?: number; readonly modified?: number }): void {
    const inode = this.#get(path);
    inode.mode = mode ?? inode.mode;
    inode.modified = modified ?? inode.modified;
  }

  #find(path: string): Inode | undefined {
    return namesOf(path).reduce<Inode | undefined>((inode, name) => inode?.children.get(name), this.#root);
  }

  #get(path: string): Inode {
    return this.#find(path) ?? fail("ENOENT");
  }

  #parentOf(path: string): Inode {
    return this.#get(path.slice(0, path.lastIndexOf("/") + 1));
  }

  #make(path: string, kind: FileStatus["kind"], mode: number): Inode {
    return this.#add(path, new Inode(kind, mode, ++this.#lastId));
  }

  #add(path: string, inode: Inode): Inode {
    if (this.#find(path)) fail("EEXIST");
    this.#parentOf(path).children.set(baseName(path), inode);
    return inode;
  }

  #resize(inode: Inode, size: number): void {
    const added = size - (inode.isOwned ? inode.size : 0);
    if (this.#ownedBytes + added > MOST_BYTES) fail("ENOSPC");
    this.#ownedBytes += added;
    if (!inode.isOwned || size > inode.bytes.length || size < inode.size) {
      const bytes = new Uint8Array(size > inode.size ? Math.max(size, 2 * inode.size) : size);
      bytes.set(inode.bytes.subarray(0, Math.min(size, inode.size)));
      Object.assign(inode, { bytes, isOwned: true });
    }
    inode.size = size;
  }

  #release(inode: Inode): void {
    if (--inode.uses === 0 && inode.isOwned) this.#ownedBytes -= inode.size;
  }
}
