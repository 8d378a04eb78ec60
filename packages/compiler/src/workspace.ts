import type { Cpu } from "@bfsim/state";
import { fromHalves, highOf, lowOf, type Mapping, memoryOf } from "@bfsim/state/internal";
import { EntryPoint, Field, PAGE_BITS, Translation } from "./workspace-layout.js";

const PAGE_BYTES = 1 << PAGE_BITS;
/**
 * A miss costs as much as hundreds of instructions, so it fills in all the pages of an aligned span. They describe no
 * more of the region than that and an overhang, so a change of memory need look only at the translations near it.
 */
const SPAN_PAGES = 16;
const SPAN = BigInt(SPAN_PAGES * PAGE_BYTES);
const OVERHANG = BigInt(PAGE_BYTES);
/** A machine with little memory is one of many, and must stay small. The numbers of entries are powers of two. */
const SMALL = { translations: 1 << 8, entryPoints: 1 << 9, recordBytes: 1 << 14 };
const LARGE = { translations: 1 << 16, entryPoints: 1 << 14, recordBytes: 1 << 21 };

/** The low bits of an address's page number, which are all that choose its translation. */
function pageOf(address: bigint): number {
  return lowOf(address) >>> PAGE_BITS;
}

function sizesFor(cpu: Cpu): typeof SMALL {
  return cpu.bytes.length <= 1 << 21 ? SMALL : LARGE;
}

/** The tables that compiled code reads, in the same memory as the machine that it runs on. */
export class Workspace {
  readonly memory: WebAssembly.Memory;
  readonly address: number;
  readonly translationCount: number;
  readonly entryPointCount: number;
  readonly entryPoints: number;
  readonly #cpu: Cpu;
  readonly #sizes: typeof SMALL;
  readonly #registers: number;
  readonly #records: number;
  readonly #end: number;
  #nextRecord: number;

  /** Making one may move the machine to other memory. */
  constructor(cpu: Cpu) {
    this.#sizes = sizesFor(cpu);
    this.translationCount = this.#sizes.translations;
    this.entryPointCount = this.#sizes.entryPoints;
    const entryPoints = Field.translations + this.translationCount * Translation.bytes;
    const records = entryPoints + this.entryPointCount * EntryPoint.bytes;
    const size = records + this.#sizes.recordBytes;
    this.address = memoryOf(cpu).workspace(size);
    this.memory = cpu.wasmMemory as WebAssembly.Memory;
    this.entryPoints = this.address + entryPoints;
    this.#cpu = cpu;
    this.#registers = cpu.za;
    this.#records = this.address + records;
    this.#nextRecord = this.#records;
    this.#end = this.address + size;
  }

  /** Whether it still suits the machine. Memory that has only grown keeps its addresses. */
  get isCurrent(): boolean {
    const cpu = this.#cpu;
    return cpu.wasmMemory === this.memory && cpu.za === this.#registers && sizesFor(cpu) === this.#sizes;
  }

  get(field: number): number {
    return this.#cpu.words[(this.address + field) >>> 2];
  }

  set(field: number, value: number): void {
    this.#cpu.words[(this.address + field) >>> 2] = value;
  }

  /** The share of the room for records that is taken. */
  get fullness(): number {
    return (this.#nextRecord - this.#records) / (this.#end - this.#records);
  }

  /** Stores 32-bit words, and gives their address, or `undefined` if there is no room. */
  record(words: readonly number[]): number | undefined {
    const address = this.#nextRecord;
    if (address + 4 * words.length > this.#end) return undefined;
    this.#cpu.words.set(words, address >>> 2);
    this.#nextRecord += 4 * words.length;
    return address;
  }

  forgetCode(): void {
    this.#cpu.bytes.fill(0, this.entryPoints, this.#records);
    this.#nextRecord = this.#records;
  }

  /** The index in `cpu.words` of the first of the two places that an entry point can have. */
  #entryPoints(low: number, mode: number): number {
    const hash = ((low >>> 1) + EntryPoint.modeSpread * mode) & (this.entryPointCount - 2);
    return (this.entryPoints + hash * EntryPoint.bytes) >>> 2;
  }

  setEntryPoint(low: number, high: number, mode: number, slot: number, number: number): void {
    const { words } = this.#cpu;
    const at = this.#entryPoints(low, mode);
    if (words[at] !== low || words[at + 2] !== mode) words.copyWithin(at + 4, at, at + 4);
    words[at] = low;
    words[at + 1] = high;
    words[at + 2] = mode;
    words[at + 3] = slot | (number << 16);
  }

  /** No mode has the number 0. */
  clearEntryPoints(low: number, mode: number): void {
    const at = this.#entryPoints(low, mode);
    this.#cpu.words[at + 2] = 0;
    this.#cpu.words[at + 6] = 0;
  }

  /** Lets compiled code reach the region that holds an address, if one does. */
  translate(address: bigint, mapping = memoryOf(this.#cpu).mappingAt(address)): void {
    if (!mapping) return;
    const span = address & -SPAN;
    const start = mapping.region.address > span ? mapping.region.address : span;
    const end = mapping.end < span + SPAN + OVERHANG ? mapping.end : span + SPAN + OVERHANG;
    const first = this.#translationAt(pageOf(address));
    this.#describe(first, mapping, start, end);
    if (mapping.region.size < PAGE_BYTES) return;
    // A page at the region's end may be shared with a neighbour, which keeps it.
    const pages = Math.min(Math.floor(lowOf(end - span) / PAGE_BYTES), SPAN_PAGES);
    const base = pageOf(span);
    for (let page = Math.ceil(lowOf(start - span) / PAGE_BYTES); page < pages; page++)
      this.#cpu.bytes.copyWithin(this.#translationAt(base + page), first, first + Translation.bytes);
  }

  translateStack(sp: bigint): void {
    // A stack that is still empty has SP just past its end.
    const mapping = memoryOf(this.#cpu).mappingAt(sp - 1n) ?? memoryOf(this.#cpu).mappingAt(sp);
    if (mapping) this.#describe(this.address + Field.stack, mapping, mapping.region.address, mapping.end);
  }

  isOnStack(address: bigint): boolean {
    const { view } = this.#cpu;
    const at = this.address + Field.stack;
    const distance = address - view.getBigUint64(at + Translation.start, true);
    return distance >= 0n && distance < view.getUint32(at + Translation.read, true);
  }

  /** Forgets each translation that reaches into a range. Those of a whole region are all for its own pages. */
  forgetRange(start: bigint, end: bigint, isWholeRegion: boolean): void {
    this.#forgetIfWithin(this.address + Field.stack, start, end);
    const first = isWholeRegion ? start : (start - OVERHANG) & -SPAN;
    const beyond = isWholeRegion ? 1 : SPAN_PAGES;
    const pages = Math.min(Number(end - first) / PAGE_BYTES + beyond, this.translationCount);
    const base = pageOf(first);
    const { words } = this.#cpu;
    for (let page = 0; page < pages; page++) {
      const at = this.#translationAt(base + page);
      if (words[(at + Translation.read) >>> 2] !== 0) this.#forgetIfWithin(at, start, end);
    }
  }

  #forgetIfWithin(at: number, start: bigint, end: bigint): void {
    const { words } = this.#cpu;
    const from = fromHalves(words[(at + Translation.start) >>> 2], words[(at + Translation.start + 4) >>> 2]);
    if (from >= end) return;
    if (start >= from && start >= from + fromHalves(words[(at + Translation.read) >>> 2], 0)) return;
    for (let offset = Translation.read; offset < Translation.bytes; offset += 4) words[(at + offset) >>> 2] = 0;
  }

  #translationAt(page: number): number {
    return this.address + Field.translations + (page & (this.translationCount - 1)) * Translation.bytes;
  }

  #describe(at: number, { region, storage }: Mapping, start: bigint, end: bigint): void {
    const { view } = this.#cpu;
    const size = (lowOf(end) - lowOf(start)) >>> 0;
    view.setInt32(at + Translation.start, lowOf(start), true);
    view.setInt32(at + Translation.start + 4, highOf(start), true);
    view.setInt32(at + Translation.shift, storage - lowOf(region.address), true);
    for (let scale = 0; 1 << scale <= Translation.largestAccess; scale++) {
      const limit = Math.max(size - (1 << scale) + 1, 0);
      view.setUint32(at + Translation.read + 4 * scale, limit, true);
      // A store to executable memory is left to the interpreter, which sees to the code that it changes.
      view.setUint32(at + Translation.write + 4 * scale, region.permissions === "rw" ? limit : 0, true);
    }
  }
}
