import { type Arena, arenaFor } from "./arena.js";
import type { FeatureSet } from "./features.js";
import { Interruption } from "./interruption.js";
import { FFR, type Layout, layoutFor, Slot, SP, ZT0_BYTES } from "./layout.js";
import { Memory } from "./memory.js";
import type { Observer } from "./observer.js";

const FPCR_ALWAYS = 0x07c8_0000; // AHP, DN, FZ, RMode, FZ16. The trap enables read as zero.
const FPCR_AFP = 0x7; // NEP, AH, FIZ
const FPCR_EBF = 0x2000;
const FPSR_FLAGS = 0x0800_009f; // QC, IDC, IXC, UFC, OFC, DZC, IOC
const FPMR_FIELDS = 0x3f_ff7f_c1ffn;

/**
 * A state as instructions see it: addresses into typed views of one buffer. An instruction asks for its
 * addresses, views and controls in `bind`, which runs again whenever one of them changes.
 */
export class Cpu {
  readonly features: FeatureSet;
  readonly memory: Memory;
  /** SVL in bytes: the length of a ZA vector, and their number. */
  streamingBytes: number;
  /** Whether lane arithmetic may use WebAssembly: once an instruction has run often, always, or never. */
  simd: "when-hot" | "always" | "never" = "when-hot";
  observer: Observer | undefined;
  /** Answers SVC. Without one, SVC faults. */
  supervisor: ((immediate: number) => void) | undefined;
  /** The nanoseconds that CNTVCT_EL0 shows. A processor counts one for each instruction. */
  clock: () => bigint = () => 0n;

  /** @internal */ layout: Layout;
  /** @internal */ arena: Arena;
  /** @internal */ base: number;
  /** @internal Whether ZA may hold anything but zeros. It is most of a state, and many cases never touch it. */
  isZaUsed = false;
  /** For the processor: told of each register that is asked for. Observers are not told of a silent write. */
  watcher: ((access: "read" | "write", name: string, isSilent?: boolean) => void) | undefined;
  /** For the processor: the `Interruption` bits set since it last cleared them. */
  interruption = 0;
  /** For the processor: counts the moves of this state to another buffer, which outdate every bound instruction. */
  moves = 0;
  #nonStreamingBytes: number;

  /** @internal */
  constructor(vl: number, svl: number, features: FeatureSet) {
    this.features = features;
    this.#nonStreamingBytes = vl / 8;
    this.streamingBytes = svl / 8;
    this.layout = layoutFor(vl, svl);
    this.arena = arenaFor(this.layout.size);
    this.base = this.arena.allocate(this.layout.size);
    this.memory = new Memory(this);
  }

  get bytes(): Uint8Array {
    return this.arena.bytes;
  }

  get halves(): Uint16Array {
    return this.arena.halves;
  }

  get words(): Int32Array {
    return this.arena.words;
  }

  /** For unaligned and 64-bit accesses. Pass `true` for little-endian. */
  get view(): DataView {
    return this.arena.view;
  }

  /** The memory behind the views, where the host has WebAssembly. */
  get wasmMemory(): WebAssembly.Memory | undefined {
    return this.arena.memory;
  }

  /** The current vector length in bytes. */
  get vectorBytes(): number {
    return this.streaming ? this.streamingBytes : this.#nonStreamingBytes;
  }

  /** The byte address of room for eight vectors. It holds nothing from one instruction to the next. */
  get scratch(): number {
    return this.base + this.layout.scratch;
  }

  /** The index in `words` of an X register's low half, which its high half follows. 31 is zero, and `SP` is SP. */
  readX(n: number): number {
    if (n < 31) this.watcher?.("read", `x${n}`);
    return this.slot(n);
  }

  /** As `readX`, but 31 gives a place that nothing reads. */
  writeX(n: number): number {
    if (n !== 31 && n !== SP) this.watcher?.("write", `x${n}`);
    return this.slot(n === 31 ? Slot.discard : n);
  }

  /** The byte address of a Z register. */
  readZ(n: number): number {
    this.watcher?.("read", `z${n}`);
    return this.base + this.layout.z + n * this.layout.zStride;
  }

  /** Bytes past `vectorBytes` are zero, and must stay so. */
  writeZ(n: number): number {
    this.watcher?.("write", `z${n}`);
    return this.base + this.layout.z + n * this.layout.zStride;
  }

  /** The byte address of a P register, which is a multiple of 8. Number 16 is FFR. */
  readP(n: number): number {
    this.watcher?.("read", n === FFR ? "ffr" : `p${n}`);
    return this.base + this.layout.p + n * this.layout.pStride;
  }

  /** Bits past `vectorBytes` are zero, and must stay so. */
  writeP(n: number): number {
    this.watcher?.("write", n === FFR ? "ffr" : `p${n}`);
    return this.base + this.layout.p + n * this.layout.pStride;
  }

  /** The byte address of the 64 bytes of ZT0. */
  readZt0(): number {
    this.watcher?.("read", "zt0");
    return this.base + this.layout.zt0;
  }

  writeZt0(): number {
    this.watcher?.("write", "zt0");
    return this.base + this.layout.zt0;
  }

  /** The byte address of a ZA vector. Where a register selects it, call this while running, before any write. */
  readZa(vector: number): number {
    this.watcher?.("read", `za[${vector}]`);
    return this.za + vector * this.streamingBytes;
  }

  writeZa(vector: number): number {
    this.isZaUsed = true;
    this.watcher?.("write", `za[${vector}]`);
    return this.za + vector * this.streamingBytes;
  }

  /** The byte address of ZA, whose vectors lie one after another. Using it tells no observer. */
  get za(): number {
    return this.base + this.layout.za;
  }

  /** The index in `words` of NZCV, with N in bit 31. */
  get nzcvIndex(): number {
    return this.slot(Slot.nzcv);
  }

  /** The index in `words` of FPSR, for setting flags. */
  get fpsrIndex(): number {
    return this.slot(Slot.fpsr);
  }

  /** The index in `words` of the low half of TPIDR2_EL0. */
  get tpidr2Index(): number {
    return this.slot(Slot.tpidr2_el0);
  }

  /** The index in `words` of the low half of TPIDR_EL0. */
  get tpidrIndex(): number {
    return this.slot(Slot.tpidr_el0);
  }

  /** The index in `words` of the low half of the address that the exclusive monitor holds. */
  get exclusiveAddressIndex(): number {
    return this.slot(Slot.exclusiveAddress);
  }

  /** The index in `words` of the number of bytes that the exclusive monitor holds: zero while it is clear. */
  get exclusiveSizeIndex(): number {
    return this.slot(Slot.exclusiveSize);
  }

  /** For the processor: the index in `words` of the low half of the PC, which is stale while instructions run. */
  get pcIndex(): number {
    return this.slot(Slot.pc);
  }

  get fpcr(): number {
    return this.words[this.slot(Slot.fpcr)];
  }

  set fpcr(value: number) {
    const afp = this.features.has("afp") ? FPCR_AFP : 0;
    const ebf = this.features.has("ebf16") ? FPCR_EBF : 0;
    this.words[this.slot(Slot.fpcr)] = value & (FPCR_ALWAYS | afp | ebf);
    this.interruption |= Interruption.reconfigured;
  }

  get fpsr(): number {
    return this.words[this.fpsrIndex];
  }

  set fpsr(value: number) {
    this.words[this.fpsrIndex] = value & FPSR_FLAGS;
  }

  get fpmr(): bigint {
    return this.view.getBigUint64(4 * this.slot(Slot.fpmr), true);
  }

  set fpmr(value: bigint) {
    this.view.setBigUint64(4 * this.slot(Slot.fpmr), value & FPMR_FIELDS, true);
    this.interruption |= Interruption.reconfigured;
  }

  /** PSTATE.SM. A change clears Z, P, FFR and FPMR, and sets every FPSR flag. */
  get streaming(): boolean {
    return (this.words[this.slot(Slot.svcr)] & 1) !== 0;
  }

  set streaming(on: boolean) {
    if (on === this.streaming) return;
    this.words[this.slot(Slot.svcr)] ^= 1;
    this.#clear("ffr", this.layout.p + FFR * this.layout.pStride, this.layout.pStride);
    this.bytes.fill(0, this.base + this.layout.p, this.za);
    if (this.watcher) {
      for (let n = 0; n < 32; n++) this.writeZ(n);
      for (let n = 0; n < 16; n++) this.writeP(n);
    }
    this.fpsr = FPSR_FLAGS;
    this.fpmr = 0n;
  }

  /** PSTATE.ZA. Turning it on clears ZA and ZT0. */
  get zaEnabled(): boolean {
    return (this.words[this.slot(Slot.svcr)] & 2) !== 0;
  }

  set zaEnabled(on: boolean) {
    if (on === this.zaEnabled) return;
    this.words[this.slot(Slot.svcr)] ^= 2;
    this.interruption |= Interruption.reconfigured;
    if (!on) return;
    this.isZaUsed = true;
    this.#clear("zt0", this.layout.zt0, ZT0_BYTES);
    this.bytes.fill(0, this.za, this.scratch);
    if (this.watcher) for (let vector = 0; vector < this.streamingBytes; vector++) this.writeZa(vector);
  }

  /** Most programs never use FFR or ZT0, so an observer hears of their clearing only where it changes them. */
  #clear(name: string, offset: number, size: number): void {
    const from = this.base + offset;
    this.watcher?.("write", name, !this.bytes.subarray(from, from + size).some(Boolean));
    this.bytes.fill(0, from, from + size);
  }

  /** Continues at the address with these halves. */
  jump(low: number, high: number): void {
    const { words } = this.arena;
    const pc = (this.base >> 2) + 2 * Slot.pc;
    words[pc] = low;
    words[pc + 1] = high;
    this.interruption |= Interruption.jumped;
  }

  /** Ends the run after the current instruction. */
  halt(): void {
    this.interruption |= Interruption.halted;
  }

  /** @internal */
  setLengths(vl: number, svl: number): void {
    this.memory.storage.replaceRegisters(layoutFor(vl, svl));
    this.#nonStreamingBytes = vl / 8;
    this.streamingBytes = svl / 8;
  }

  /** @internal The byte address past the last register that may not be zero. */
  get usedEnd(): number {
    return this.isZaUsed ? this.scratch : this.za;
  }

  /** @internal */
  slot(slot: number): number {
    return (this.base >> 2) + 2 * slot;
  }
}
