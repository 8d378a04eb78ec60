import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { type FileSystem, MemoryFiles, type ProcessOptions } from "@bfsim/linux";
import { findSysroot, guestPath, hostFolder } from "@bfsim/linux/node";
import { asUsage } from "../errors.js";
import type { Invocation } from "../invocation.js";

export interface SandboxOptions {
  readonly sysroot?: string;
  readonly dir?: readonly string[];
}

function isUnder(path: string, folder: string): boolean {
  return `${path}/`.startsWith(folder.replace(/\/?$/, "/"));
}

function hostPath(path: string): string {
  return sep === "/" ? path : resolve(path.slice(1));
}

function nearestFolder(path: string): string {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  return isFolder || dirname(path) === path ? path : nearestFolder(dirname(path));
}

/** The files that a program may reach, at the paths that they have on the host. */
export class Sandbox {
  readonly options: Pick<ProcessOptions, "folders" | "directory" | "sysroot" | "onRefusal" | "onMissing">;
  readonly #invocation: Invocation;
  readonly #folders: Record<string, FileSystem> = {};
  /** The places for temporary files, which are not the host's. */
  readonly #private = new Map<string, MemoryFiles>();
  readonly #suggested = new Set<string>();

  constructor(invocation: Invocation, { sysroot, dir = [] }: SandboxOptions, temporary: string | undefined) {
    const { directory, env } = invocation.host;
    this.#invocation = invocation;
    this.#give(directory);
    // The shell may know the current folder by a path that goes through a link.
    if (env.PWD && existsSync(env.PWD) && realpathSync(env.PWD) === realpathSync(directory)) this.#give(env.PWD);
    for (const folder of dir) asUsage("--dir", () => this.#give(folder));
    for (const path of ["/tmp", ...(temporary ? [guestPath(resolve(directory, temporary))] : [])]) {
      if (!Object.keys(this.#folders).some((folder) => isUnder(path, folder)))
        this.#private.set(path, new MemoryFiles());
    }
    const root = sysroot ?? (env.QEMU_LD_PREFIX || findSysroot());
    this.options = {
      sysroot: root === undefined ? undefined : asUsage("-L", () => this.#give(root, true)),
      folders: { ...this.#folders, ...Object.fromEntries(this.#private) },
      directory: guestPath(directory),
      onRefusal: (path) => this.#suggest(path, "it is outside the folders that the program was given"),
      onMissing: (path) => this.#explainMissing(path),
    };
  }

  /** Says so if an argument names a file that the program left among its temporary ones. */
  noteLostFiles(args: readonly string[]): void {
    for (const [folder, files] of this.#private) {
      const lost = files.list("").find((name) => args.some((arg) => arg.includes(`${folder}/${name}`)));
      if (lost)
        this.#invocation.note(
          `${folder}/${lost} was not kept, since ${folder} is private; --dir ${hostPath(folder)} would keep it`,
        );
    }
  }

  #give(folder: string, readOnly = false): FileSystem {
    const path = resolve(this.#invocation.host.directory, folder);
    const files = hostFolder(path, { readOnly });
    for (const name of [path, realpathSync(path)]) this.#folders[guestPath(name)] ??= files;
    return files;
  }

  /** The program may have meant a file in the host's own folder for temporary files. */
  #explainMissing(path: string): void {
    const [folder] = [...Object.keys(this.#folders), ...this.#private.keys()]
      .filter((known) => isUnder(path, known))
      .sort((a, b) => b.length - a.length);
    if (!this.#private.has(folder)) return;
    const [first] = path.slice(folder.length + 1).split("/");
    if (existsSync(hostPath(`${folder}/${first}`))) this.#suggest(path, `it has a ${folder} of its own`);
  }

  #suggest(path: string, why: string): void {
    const folder = nearestFolder(hostPath(path));
    // A folder that does not exist would be of no use to give, and the root is too much.
    if (this.#suggested.has(folder) || (dirname(folder) === folder && dirname(hostPath(path)) !== folder)) return;
    this.#suggested.add(folder);
    this.#invocation.note(`the program cannot reach ${path}: ${why}; --dir ${folder} would allow it`);
  }
}
