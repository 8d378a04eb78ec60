import { fail } from "../errno.js";
import { utf8 } from "../integers.js";
import type { ProcessOptions } from "../options.js";
import type { FileStatus, FileSystem } from "./file-system.js";
import { isWithin, join, namesOf } from "./paths.js";

const MOST_LINKS = 40;
export const LONGEST_NAME = 255;
/** The status of a folder that lies on the way to a given one, but was not given itself. */
const PASSAGE = { kind: "folder", size: 0, mode: 0o555, modified: 0 } as const;
/** Where a loader looks for libraries. The sysroot wins here, even if `/` or `/usr` was given. */
const LIBRARY_PATH = /^(\/usr)?\/lib(64)?(\/|$)/;
/** What C libraries look for unasked, and do without. These are simply missing, and nobody need be told. */
const PROBED =
  /^\/(proc|sys|dev|(usr\/)?lib(64)?|usr\/share\/(locale|zoneinfo)|(var\/)?run\/nscd|etc\/(ld\.so\.\w+|ld-musl[^/]*|localtime|nsswitch\.conf|suid-debug))(\/|$)/;

/** A path within a file system. */
export interface Place {
  readonly files: FileSystem;
  readonly path: string;
}

/** What a path leads to, which may not exist. */
export interface Entry {
  /** Absolute, with no link, `.` or `..`. */
  readonly path: string;
  readonly status: FileStatus | undefined;
  /** Absent where nothing was given. */
  readonly place: Place | undefined;
  /** Where to look for its children, if it is a folder there. */
  readonly givenFolder?: Place;
  readonly sysrootFolder?: Place;
}

/**
 * All the files that a program can reach. Paths are followed here, a name at a time, and a file system is only ever
 * asked about a child of one of its own folders. That is why neither `..` nor a link leads out.
 */
export class Namespace {
  directory: string;
  readonly #mounts: ReadonlyMap<string, Place>;
  readonly #sysroot: FileSystem | undefined;
  readonly #listeners: Pick<ProcessOptions, "onRefusal" | "onMissing">;
  /** Each folder on the way to a mount, with the names that lead on. */
  readonly #passages = new Map<string, Set<string>>();
  readonly #devices = new Map<FileSystem | undefined, number>();

  constructor(
    mounts: ReadonlyMap<string, Place>,
    sysroot: FileSystem | undefined,
    directory: string,
    listeners: Pick<ProcessOptions, "onRefusal" | "onMissing">,
  ) {
    this.directory = directory;
    this.#mounts = mounts;
    this.#sysroot = sysroot;
    this.#listeners = listeners;
    for (const mount of mounts.keys()) {
      let folder = "/";
      for (const name of namesOf(mount)) {
        this.#passages.set(folder, (this.#passages.get(folder) ?? new Set<string>()).add(name));
        folder = join(folder, name);
      }
    }
  }

  /** Follows a path. Only its last name may be missing, and only where something was given. */
  resolve(path: string, { from = this.directory, follow = true } = {}): Entry {
    if (path === "") fail("ENOENT");
    const names = namesOf(path.startsWith("/") ? path : `${from}/${path}`);
    const mustBeFolder = path.endsWith("/");
    const trail = [this.#entry("/", undefined, this.#sysroot && { files: this.#sysroot, path: "" })];
    for (let links = 0; names.length > 0; ) {
      const name = names.shift() as string;
      const folder = trail[trail.length - 1];
      if (folder.status?.kind !== "folder") fail("ENOTDIR");
      if (name === ".." && trail.length > 1) trail.pop();
      if (name === "." || name === "..") continue;
      const entry = this.child(folder, name);
      if (!entry.status) this.#miss(entry, names);
      if (entry.place && entry.status?.kind === "link" && (follow || mustBeFolder || names.length > 0)) {
        if (++links > MOST_LINKS) fail("ELOOP");
        const target = entry.place.files.readLink(entry.place.path);
        if (target.startsWith("/")) trail.length = 1;
        names.unshift(...namesOf(target));
      } else trail.push(entry);
    }
    const entry = trail[trail.length - 1];
    if (mustBeFolder && entry.status && entry.status.kind !== "folder") fail("ENOTDIR");
    return entry;
  }

  child(folder: Entry, name: string): Entry {
    if (utf8(name).length > LONGEST_NAME) fail("ENAMETOOLONG");
    const within = (place: Place | undefined): Place | undefined =>
      place && { files: place.files, path: join(place.path, name) };
    return this.#entry(join(folder.path, name), within(folder.givenFolder), within(folder.sysrootFolder));
  }

  /** In order, so that a run repeats. */
  list({ path, givenFolder, sysrootFolder }: Entry): string[] {
    const place = givenFolder ?? sysrootFolder;
    if (!place) this.refuse(path);
    return [...new Set([...place.files.list(place.path), ...(this.#passages.get(path) ?? [])])].sort();
  }

  /** Where an entry may be made or changed. */
  writable({ path, place }: Entry): Place {
    if (!place) this.refuse(path);
    return place.files.isReadOnly ? fail("EROFS") : place;
  }

  /** As `writable`, for taking a name away. What was given stays where it is. */
  removable(entry: Entry): Place {
    const place = this.writable(entry);
    return this.#mounts.has(entry.path) || this.#passages.has(entry.path) ? fail("EBUSY") : place;
  }

  /** The number that `stat` gives for a file system. */
  deviceOf(files: FileSystem | undefined): number {
    if (!this.#devices.has(files)) this.#devices.set(files, this.#devices.size + 1);
    return this.#devices.get(files) as number;
  }

  refuse(path: string): never {
    if (PROBED.test(path)) fail("ENOENT");
    this.#listeners.onRefusal?.(path);
    fail("EACCES");
  }

  #miss({ path, place }: Entry, rest: readonly string[]): void {
    const whole = [path, ...rest].join("/");
    if (!place) this.refuse(whole);
    this.#listeners.onMissing?.(whole);
    if (rest.length > 0) fail("ENOENT");
  }

  #entry(path: string, inParent: Place | undefined, inSysroot: Place | undefined): Entry {
    const given = this.#mounts.get(path) ?? inParent;
    const [givenStatus, sysrootStatus] = [given, inSysroot].map((place) => place?.files.status(place.path));
    const folders = {
      givenFolder: givenStatus?.kind === "folder" ? given : undefined,
      sysrootFolder: sysrootStatus?.kind === "folder" ? inSysroot : undefined,
    };
    const isSysroots = sysrootStatus && (!given || (LIBRARY_PATH.test(path) && !this.#isInGivenLibrary(path)));
    const [place, status] = isSysroots ? [inSysroot, sysrootStatus] : [given, givenStatus];
    if (status?.kind === "folder" || this.#mounts.has(path) || !this.#passages.has(path)) {
      return { path, place, status, ...folders };
    }
    const id = BigInt([...this.#passages.keys()].indexOf(path) + 1);
    return { path, place: undefined, status: { ...PASSAGE, id }, ...folders };
  }

  #isInGivenLibrary(path: string): boolean {
    return [...this.#mounts.keys()].some((mount) => LIBRARY_PATH.test(mount) && isWithin(path, mount));
  }
}
