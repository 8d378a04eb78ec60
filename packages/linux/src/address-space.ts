import { InputError, type Memory, type Permissions } from "@bfsim/state";
import { fail } from "./errno.js";
import type { RegularFile } from "./files/open-file.js";
import { imageMappedAt, type LoadedImage } from "./images.js";
import { PAGE_BYTES, pageDown, pageUp } from "./integers.js";

/** A process has 48 bits of addresses, of which the lowest stay unmapped to catch null pointers. */
export const LOWEST_ADDRESS = 0x1_0000n;
export const ADDRESS_LIMIT = 1n << 48n;
/** `mmap` hands out addresses from here down. */
const MAPPINGS_TOP = 0xffff_f800_0000n;
/** Files are copied in pieces of this size. */
const PIECE_BYTES = 1 << 20;

const HEAP = "the heap";
export const STACK = "the stack";
const ANONYMOUS = "anonymous memory";

/** A range that shows a file. Memory holds a copy, which goes back to the file if it is shared. */
export interface FileView {
  readonly start: bigint;
  readonly end: bigint;
  readonly file: RegularFile;
  readonly offset: number;
  readonly isShared: boolean;
}

/** `Memory` refuses a range that is past its limit or not mapped with an `InputError`. Linux gives ENOMEM. */
function orNoMemory<T>(change: () => T): T {
  try {
    return change();
  } catch (error) {
    if (error instanceof InputError) fail("ENOMEM");
    throw error;
  }
}

function within(view: FileView, start: bigint, end: bigint): FileView | undefined {
  const [from, to] = [start > view.start ? start : view.start, end < view.end ? end : view.end];
  return from < to ? { ...view, start: from, end: to, offset: view.offset + Number(from - view.start) } : undefined;
}

/** A process's memory in whole pages, and the files that are mapped into it. */
export class AddressSpace {
  images: LoadedImage[] = [];
  onImage: ((image: LoadedImage) => void) | undefined;
  readonly #memory: Memory;
  #views: FileView[] = [];
  #searchTop = MAPPINGS_TOP;
  #heapStart = 0n;
  #heapEnd = 0n;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  isFree(address: bigint, size: number): boolean {
    const isInRange = address >= LOWEST_ADDRESS && address + BigInt(size) <= ADDRESS_LIMIT;
    return isInRange && this.#memory.regionsIn(address, size).length === 0;
  }

  isMapped(address: bigint, size: number): boolean {
    let next = address;
    for (const region of this.#memory.regionsIn(address, size)) {
      if (region.address > next) return false;
      next = region.address + BigInt(region.size);
    }
    return next >= address + BigInt(size);
  }

  /** The address of a free range. The search goes on from the last one, or from the highest that was given back. */
  findFree(size: number): bigint {
    for (let top = this.#searchTop; top - BigInt(size) >= LOWEST_ADDRESS; ) {
      const [lowest] = this.#memory.regionsIn(top - BigInt(size), size);
      if (!lowest) {
        this.#searchTop = top - BigInt(size);
        return this.#searchTop;
      }
      top = pageDown(lowest.address);
    }
    return fail("ENOMEM");
  }

  map(address: bigint, size: number, permissions: Permissions): void {
    orNoMemory(() => this.#memory.map({ address, size, permissions, name: ANONYMOUS }));
  }

  mapFile(view: FileView, permissions: Permissions): void {
    const { start, end, file, offset } = view;
    const size = Number(end - start);
    // Other views may hold what the file does not yet.
    this.beforeReading(file);
    orNoMemory(() => this.#memory.map({ address: start, size, name: file.path }));
    this.#views.push({ ...view, file: file.hold() });
    this.#fill(view);
    this.#memory.protect(start, size, permissions);
    const image = permissions.includes("x") ? imageMappedAt(start, file, offset) : undefined;
    if (image && !this.images.some((known) => known.start === image.start)) this.addImage(image);
  }

  addImage(image: LoadedImage): void {
    this.images.push(image);
    this.onImage?.(image);
  }

  unmap(address: bigint, size: number): void {
    const end = address + BigInt(size);
    this.synchronize(address, size);
    this.#cutViews(address, end);
    this.#memory.unmapRange(address, size);
    this.images = this.images.filter((image) => image.start < address || image.end > end);
    if (end > this.#searchTop && end <= MAPPINGS_TOP) this.#searchTop = end;
  }

  protect(address: bigint, size: number, permissions: Permissions): void {
    const views = permissions.includes("w") ? this.#viewsIn(address, size) : [];
    if (views.some(({ isShared, file }) => isShared && !file.isWritable)) fail("EACCES");
    orNoMemory(() => this.#memory.protect(address, size, permissions));
  }

  /** Adds pages at `end`, which must be free, to the mapping that ends there. */
  extend(end: bigint, size: number): void {
    const region = this.#memory.regionAt(end - 1n) ?? fail("EFAULT");
    orNoMemory(() => this.#memory.resize(region, region.size + size));
    const view = this.#views.find((known) => known.end === end);
    if (!view) return;
    const offset = view.offset + Number(end - view.start);
    const added = { ...view, start: end, end: end + BigInt(size), offset, file: view.file.hold() };
    this.#views.push(added);
    if (region.permissions !== "none") this.#fill(added);
  }

  move(address: bigint, size: number, to: bigint): void {
    const shift = to - address;
    const moved = this.#viewsIn(address, size).map((view) => ({
      ...view,
      start: view.start + shift,
      end: view.end + shift,
      file: view.file.hold(),
    }));
    this.#cutViews(address, address + BigInt(size));
    this.#views.push(...moved);
    this.#memory.moveRange(address, size, to);
  }

  /** Forgets what was written, as MADV_DONTNEED does: pages are zero again, or as their file has them. */
  discard(address: bigint, size: number): void {
    this.synchronize(address, size);
    this.#memory.zero(address, size);
    for (const view of this.#viewsIn(address, size)) this.#fill(view);
  }

  /** Writes the shared views in a range back to their files. */
  synchronize(address: bigint, size: number): void {
    for (const view of this.#viewsIn(address, size)) this.#writeBack(view);
  }

  /** Makes a file hold what was stored through its shared views. */
  beforeReading(file: RegularFile): void {
    for (const view of this.#sharedViewsOf(file)) this.#writeBack(view);
  }

  /** Makes a file's shared views show what was written to it. */
  afterWriting(file: RegularFile, position: number, size: number): void {
    for (const view of this.#sharedViewsOf(file)) {
      const start = view.start + BigInt(position - view.offset);
      const written = within(view, start, start + BigInt(size));
      if (written) this.#fill(written);
    }
  }

  startHeap(address: bigint): void {
    this.#heapStart = address;
    this.#heapEnd = address;
  }

  /** Moves the end of the heap if it can, and gives where it then is. */
  setHeapEnd(end: bigint): bigint {
    if (end < this.#heapStart || end > ADDRESS_LIMIT) return this.#heapEnd;
    const [oldTop, top] = [pageUp(this.#heapEnd), pageUp(end)];
    const added = Number(top - oldTop);
    try {
      const last = this.#memory.regionAt(oldTop - 1n);
      const isPlain = last?.name === HEAP && last.permissions === "rw";
      if (isPlain && last.size + added > 0) this.#memory.resize(last, last.size + added);
      else if (added <= 0) this.unmap(top, -added);
      else this.#memory.map({ address: oldTop, size: added, name: HEAP });
      this.#heapEnd = end;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return this.#heapEnd;
  }

  /** The text of /proc/self/maps. */
  describe(): string {
    const lines = this.#memory.regions.map(({ address, size, permissions, name }) => {
      const range = [address, address + BigInt(size)].map((edge) => edge.toString(16).padStart(8, "0")).join("-");
      const access = [..."rwx"].map((letter) => (permissions.includes(letter) ? letter : "-")).join("");
      const [view] = this.#viewsIn(address, PAGE_BYTES);
      const offset = (view?.offset ?? 0).toString(16).padStart(8, "0");
      const label = name === HEAP ? "[heap]" : name === STACK ? "[stack]" : name.startsWith("/") ? name : "";
      return `${range} ${access}${view?.isShared ? "s" : "p"} ${offset} 00:00 0 ${label}\n`;
    });
    return lines.join("");
  }

  /** Lets go of every file. Memory stays as it is. */
  close(): void {
    try {
      for (const view of this.#views) this.#writeBack(view);
    } finally {
      this.#cutViews(0n, ADDRESS_LIMIT);
    }
  }

  #viewsIn(address: bigint, size: number): FileView[] {
    return this.#views.flatMap((view) => within(view, address, address + BigInt(size)) ?? []);
  }

  #sharedViewsOf(file: RegularFile): FileView[] {
    const isSame = (other: RegularFile): boolean =>
      other.device === file.device && other.status().id === file.status().id;
    return this.#views.filter((view) => view.isShared && isSame(view.file));
  }

  #cutViews(start: bigint, end: bigint): void {
    this.#views = this.#views.flatMap((view) => {
      if (!within(view, start, end)) return view;
      const rest = [within(view, 0n, start), within(view, end, ADDRESS_LIMIT)].filter((part) => part !== undefined);
      for (const { file } of rest) file.hold();
      view.file.release();
      return rest;
    });
  }

  /** Visits the pieces of a view that lie before the end of its file. */
  #forEachPiece(view: FileView, visit: (address: bigint, position: number, size: number) => void): void {
    const size = Math.min(Number(view.end - view.start), view.file.status().size - view.offset);
    for (let done = 0; done < size; done += PIECE_BYTES) {
      visit(view.start + BigInt(done), view.offset + done, Math.min(size - done, PIECE_BYTES));
    }
  }

  #fill(view: FileView): void {
    this.#forEachPiece(view, (address, position, size) => {
      const bytes = new Uint8Array(size);
      view.file.read(bytes, position);
      orNoMemory(() => this.#memory.write(address, bytes));
    });
  }

  /** Only pages that differ are written, so that a file that is only looked at keeps its time. */
  #writeBack(view: FileView): void {
    if (!view.isShared || !view.file.isWritable) return;
    this.#forEachPiece(view, (address, position, size) => {
      const [bytes, stored] = [this.#memory.read(address, size), new Uint8Array(size)];
      view.file.read(stored, position);
      for (let at = 0; at < size; at += PAGE_BYTES) {
        const page = bytes.subarray(at, at + PAGE_BYTES);
        if (page.some((byte, index) => byte !== stored[at + index])) view.file.write(page, position + at);
      }
    });
  }
}
