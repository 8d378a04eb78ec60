export interface FileStatus {
  readonly kind: "file" | "folder" | "link" | "device" | "pipe";
  readonly size: number;
  /** The permission bits, such as `0o644`. */
  readonly mode: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** Tells this file from all others of its file system. */
  readonly id: bigint;
}

/** An open regular file. */
export interface FileHandle {
  status(): FileStatus;
  /** Gives the number of bytes read, which is less than the buffer holds only at the end of the file. */
  read(buffer: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  truncate(size: number): void;
  close(): void;
}

/**
 * A tree of files that a program is given. A path is names joined by `/`, and `""` is the root. The process follows
 * `..` and symbolic links itself, so each name but the last is one that `status` has just called a folder, and the
 * last is never to be followed. A failure is an error with a `code` such as `"EACCES"`, as Node's are.
 */
export interface FileSystem {
  /** If so, nothing that would change it is called. */
  readonly isReadOnly: boolean;
  /** Gives nothing if there is no such file. */
  status(path: string): FileStatus | undefined;
  list(path: string): string[];
  readLink(path: string): string;
  open(path: string, access: "read" | "write" | "both"): FileHandle;
  /** Makes an empty file where there is none, and opens it for reading and writing. */
  create(path: string, mode: number): FileHandle;
  makeFolder(path: string, mode: number): void;
  makeSymbolicLink(path: string, target: string): void;
  makeHardLink(path: string, existing: string): void;
  /** Removes a file, a link or an empty folder. */
  remove(path: string): void;
  rename(from: string, to: string): void;
  change(path: string, changes: { readonly mode?: number; readonly modified?: number }): void;
}

export function readWhole(handle: FileHandle): Uint8Array {
  const bytes = new Uint8Array(handle.status().size);
  return bytes.subarray(0, handle.read(bytes, 0));
}
