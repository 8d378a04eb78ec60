import { InputError, type Permissions } from "@bfsim/state";
import type { Module, Section } from "./module.js";

/** Unmapped bytes between sections: the longest vector, so that running past the end of one faults. */
const GAP = 256n;
const PAGE_BYTES = 4096n;
const LARGEST_ALIGNMENT = 2n ** 24n;
const MOST_BYTES = 2 ** 30;
/** The thread pointer leads to a control block of this size, which the variables follow. */
const CONTROL_BLOCK_BYTES = 16n;
/** A C library keeps its record of a thread below the thread pointer. */
const THREAD_RECORD_BYTES = 4096n;

/** Ready for `Memory.map`. */
export interface Segment {
  readonly name: string;
  readonly address: bigint;
  readonly size: number;
  /** Bytes past these are zero. */
  readonly contents: Uint8Array;
  readonly permissions: Permissions;
}

export interface Layout {
  /** Where room for the linker's own code was left. */
  readonly stubs: bigint;
  /** Zero if nothing is thread-local. */
  readonly threadPointer: bigint;
  /** The bounds of each table, by the names of their symbols. */
  readonly bounds: ReadonlyMap<string, bigint>;
  /** A free address after all else. */
  readonly end: bigint;
  /** Call it after relocating. */
  segments(): Segment[];
}

const alignUp = (address: bigint, alignment: bigint): bigint =>
  alignment ? (address + alignment - 1n) & -alignment : address;
const largest = (values: readonly bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));
const endOf = ({ address, size }: Section): bigint => address + BigInt(size);

function checkSections(modules: readonly Module[]): void {
  let total = 0;
  for (const { file, sections } of modules) {
    for (const { name, size, contents, alignment } of sections) {
      total += size;
      if (total > MOST_BYTES) throw new InputError(`${file}: ${name} would take memory past the limit of 1 GiB`);
      if (contents.length > size) throw new InputError(`${file}: damaged: ${name} is smaller than its contents`);
      if (alignment > LARGEST_ALIGNMENT || (alignment & (alignment - 1n)) !== 0n)
        throw new InputError(`${file}: damaged: ${name} has an alignment of ${alignment}`);
    }
  }
}

function tablesOf(sections: readonly Section[]): Map<string, Section[]> {
  const tables = new Map<string, Section[]>();
  for (const section of sections.toSorted((a, b) => (a.table?.priority ?? 0) - (b.table?.priority ?? 0))) {
    const name = section.table?.name;
    if (name === undefined) continue;
    const members = tables.get(name) ?? [];
    members.push(section);
    tables.set(name, members);
  }
  return tables;
}

/** Gives each section its address. Code goes first and zeros last, so that short references stay in range. */
export function layOut(modules: readonly Module[], origin: bigint, stubBytes: number): Layout {
  checkSections(modules);
  let next = origin;
  const leaveGap = (): void => {
    next = alignUp(next + GAP, 16n);
  };
  const append = (section: Section): void => {
    section.address = alignUp(next, section.alignment);
    next = endOf(section);
  };
  const place = (section: Section): void => {
    append(section);
    if (section.size > 0) leaveGap();
  };

  for (const { placement, sections } of modules) {
    if (placement === "free") continue;
    const mapped = sections.filter(({ isThreadLocal }) => !isThreadLocal);
    if (placement !== "fixed") {
      placement.bias.address =
        next === origin ? origin : alignUp(next, largest([PAGE_BYTES, ...mapped.map(({ alignment }) => alignment)]));
      for (const section of mapped) section.address += placement.bias.address;
    }
    next = largest([next, ...mapped.map(endOf)]);
    leaveGap();
  }

  const free = modules.flatMap(({ placement, sections }) => (placement === "free" ? sections : []));
  const single = free.filter(({ table, isThreadLocal }) => !table && !isThreadLocal);
  const isCode = ({ permissions }: Section): boolean => permissions.includes("x");
  const isZeros = ({ contents, size }: Section): boolean => contents.length < size;
  single.filter(isCode).forEach(place);
  const stubs = alignUp(next, 4n);
  if (stubBytes > 0) {
    next = stubs + BigInt(stubBytes);
    leaveGap();
  }
  single.filter((section) => !isCode(section) && !isZeros(section)).forEach(place);
  const bounds = new Map<string, bigint>();
  for (const [name, sections] of tablesOf(free)) {
    sections.forEach(append);
    bounds.set(`__start_${name}`, sections[0].address).set(`__stop_${name}`, next);
    leaveGap();
  }
  single.filter((section) => !isCode(section) && isZeros(section)).forEach(place);

  // An executable has the offsets of its thread-local variables built in. It is the first module, so they hold.
  const threadLocal = modules.flatMap(({ sections }) => sections.filter(({ isThreadLocal }) => isThreadLocal));
  const threadStart = next;
  let threadPointer = 0n;
  if (threadLocal.length > 0) {
    threadPointer = alignUp(
      next + THREAD_RECORD_BYTES,
      largest([16n, ...threadLocal.map(({ alignment }) => alignment)]),
    );
    next = threadPointer + CONTROL_BLOCK_BYTES;
    threadLocal.forEach(append);
  }
  const threadBytes = Number(next - threadStart);
  if (threadBytes > MOST_BYTES)
    throw new InputError(`${modules[0].file}: thread-local storage would take memory past the limit of 1 GiB`);
  if (threadBytes > 0) leaveGap();

  function threadSegment(): Segment {
    const filled = threadLocal.filter(({ contents }) => contents.length > 0);
    const last = filled.at(-1);
    const contents = new Uint8Array(last ? Number(last.address - threadStart) + last.contents.length : 0);
    for (const section of filled) contents.set(section.contents, Number(section.address - threadStart));
    return { name: "thread-local storage", address: threadStart, size: threadBytes, contents, permissions: "rw" };
  }

  function segments(): Segment[] {
    const own = modules.flatMap(({ file, sections }, index) =>
      sections
        .filter(({ isThreadLocal }) => !isThreadLocal)
        .map(({ name, address, size, contents, permissions }) => ({
          name: index === 0 ? name : `${name} of ${file}`,
          address,
          size,
          contents,
          permissions,
        })),
    );
    return [...own, threadSegment()];
  }

  return { stubs, threadPointer, bounds, end: next, segments };
}
