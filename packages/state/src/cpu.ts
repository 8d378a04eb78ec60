import { Backing } from "./backing.js";
import { DeprecatedCpuMembers } from "./deprecated-cpu.js";
import type { FeatureSet } from "./features.js";
import { Interruption } from "./interruption.js";
import { FFR, layoutFor, Slot, SP, ZT0_BYTES } from "./layout.js";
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
export class Cpu extends DeprecatedCpuMembers {
  readonly features: FeatureSet;
  readonly memory: Memory;
  /** SVL in bytes: the length of a ZA vector, and their number. */
  streamingBytes: number;
  /** Whether code is compiled to WebAssembly: once it has run often, at once, or never. */
  simd: "when-hot" | "always" | "never" = "when-hot";
  /** Answers SVC. Without one, SVC faults. */
  supervisor: ((immediate: number) => void) | undefined;
  /** The nanoseconds that CNTVCT_EL0 shows. A processor counts one for each instruction. */
  clock: () => bigint = () => 0n;

  /**
   * Set while the registers that instructions use are being watched, and told of each one that is asked for. A silent
   * write is hidden from observers, and a silent read only saves the register.
   */
  watcher: ((access: "read" | "write", name: string, isSilent?: boolean) => void) | undefined;
  /** @internal */
  readonly backing: Backing;
  #nonStreamingBytes: number;

  /** @internal */
  constructor(vl: number, svl: number, features: FeatureSet) {
    super();
    this.features = features;
    this.#nonStreamingBytes = vl / 8;
    this.streamingBytes = svl / 8;
    this.backing = new Backing(layoutFor(vl, svl));
    this.memory = new Memory(this.backing);
  }

  get observer(): Observer | undefined {
    return this.backing.observer;
  }

  set observer(observer: Observer | undefined) {
    this.backing.observer = observer;
  }

  get bytes(): Uint8Array {
    return this.backing.arena.bytes;
  }

  get halves(): Uint16Array {
    return this.backing.arena.halves;
  }

  get words(): Int32Array {
    return this.backing.arena.words;
  }

  /** For unaligned and 64-bit accesses. Pass `true` for little-endian. */
  get view(): DataView {
    return this.backing.arena.view;
  }

  /** The memory behind the views, where the host has WebAssembly. */
  get wasmMemory(): WebAssembly.Memory | undefined {
    return this.backing.arena.memory;
  }

  /** The current vector length in bytes. */
  get vectorBytes(): number {
    return this.streaming ? this.streamingBytes : this.#nonStreamingBytes;
  }

  /** The byte address of room for eight vectors. It holds nothing from one instruction to the next. */
  get scratch(): number {
    return this.backing.base + this.backing.layout.scratch;
  }

  /** The index in `words` of an X register's low half, which its high half follows. 31 is zero, and `SP` is SP. */
  readX(n: number): number {
    if (n < 31) this.watcher?.("read", `x${n}`);
    return this.backing.slot(n);
  }

  /** As `readX`, but 31 gives a place that nothing reads. */
  writeX(n: number): number {
    if (n !== 31 && n !== SP) this.watcher?.("write", `x${n}`);
    return this.backing.slot(n === 31 ? Slot.discard : n);
  }

  /** The byte address of a Z register. */
  readZ(n: number): number {
    this.watcher?.("read", `z${n}`);
    return this.backing.base + this.backing.layout.z + n * this.backing.layout.zStride;
  }

  /** Bytes past `vectorBytes` are zero, and must stay so. */
  writeZ(n: number): number {
    this.watcher?.("write", `z${n}`);
    return this.backing.base + this.backing.layout.z + n * this.backing.layout.zStride;
  }

  /** The byte address of a P register, which is a multiple of 8. Number 16 is FFR. */
  readP(n: number): number {
    this.watcher?.("read", n === FFR ? "ffr" : `p${n}`);
    return this.backing.base + this.backing.layout.p + n * this.backing.layout.pStride;
  }

  /** Bits past `vectorBytes` are zero, and must stay so. */
  writeP(n: number): number {
    this.watcher?.("write", n === FFR ? "ffr" : `p${n}`);
    return this.backing.base + this.backing.layout.p + n * this.backing.layout.pStride;
  }

  /** The byte address of the 64 bytes of ZT0. */
  readZt0(): number {
    this.watcher?.("read", "zt0");
    return this.backing.base + this.backing.layout.zt0;
  }

  writeZt0(): number {
    this.watcher?.("write", "zt0");
    return this.backing.base + this.backing.layout.zt0;
  }

  /** The byte address of a ZA vector. Where a register selects it, call this while running, before any write. */
  readZa(vector: number): number {
    this.watcher?.("read", `za[${vector}]`);
    return this.za + vector * this.streamingBytes;
  }

  writeZa(vector: number): number {
    this.backing.isZaUsed = true;
    this.watcher?.("write", `za[${vector}]`);
    return this.za + vector * this.streamingBytes;
  }

  /** The byte address of ZA, whose vectors lie one after another. Using it tells no observer. */
  get za(): number {
    return this.backing.base + this.backing.layout.za;
  }

  /** The index in `words` of NZCV, with N in bit 31. */
  get nzcvIndex(): number {
    return this.backing.slot(Slot.nzcv);
  }

  /** The index in `words` of FPSR, for setting flags. */
  get fpsrIndex(): number {
    return this.backing.slot(Slot.fpsr);
  }

  /** The index in `words` of the low half of TPIDR2_EL0. */
  get tpidr2Index(): number {
    return this.backing.slot(Slot.tpidr2_el0);
  }

  /** The index in `words` of the low half of TPIDR_EL0. */
  get tpidrIndex(): number {
    return this.backing.slot(Slot.tpidr_el0);
  }

  /** The index in `words` of the low half of the address that the exclusive monitor holds. */
  get exclusiveAddressIndex(): number {
    return this.backing.slot(Slot.exclusiveAddress);
  }

  /** The index in `words` of the number of bytes that the exclusive monitor holds: zero while it is clear. */
  get exclusiveSizeIndex(): number {
    return this.backing.slot(Slot.exclusiveSize);
  }

  get fpcr(): number {
    this.backing.hasReadControls = true;
    return this.words[this.backing.slot(Slot.fpcr)];
  }

  set fpcr(value: number) {
    const afp = this.features.has("afp") ? FPCR_AFP : 0;
    const ebf = this.features.has("ebf16") ? FPCR_EBF : 0;
    this.words[this.backing.slot(Slot.fpcr)] = value & (FPCR_ALWAYS | afp | ebf);
    this.backing.interruption |= Interruption.reconfigured;
  }

  get fpsr(): number {
    return this.words[this.fpsrIndex];
  }

  set fpsr(value: number) {
    this.words[this.fpsrIndex] = value & FPSR_FLAGS;
  }

  get fpmr(): bigint {
    this.backing.hasReadControls = true;
    return this.view.getBigUint64(4 * this.backing.slot(Slot.fpmr), true);
  }

  set fpmr(value: bigint) {
    this.view.setBigUint64(4 * this.backing.slot(Slot.fpmr), value & FPMR_FIELDS, true);
    this.backing.interruption |= Interruption.reconfigured;
  }

  /** PSTATE.SM. A change clears Z, P, FFR and FPMR, and sets every FPSR flag. */
  get streaming(): boolean {
    return (this.words[this.backing.slot(Slot.svcr)] & 1) !== 0;
  }

  set streaming(on: boolean) {
    if (on === this.streaming) return;
    this.words[this.backing.slot(Slot.svcr)] ^= 1;
    this.#clear("ffr", this.backing.layout.p + FFR * this.backing.layout.pStride, this.backing.layout.pStride);
    this.bytes.fill(0, this.backing.base + this.backing.layout.p, this.za);
    if (this.watcher) {
      for (let n = 0; n < 32; n++) this.writeZ(n);
      for (let n = 0; n < 16; n++) this.writeP(n);
    }
    this.fpsr = FPSR_FLAGS;
    this.fpmr = 0n;
  }

  /** PSTATE.ZA. Turning it on clears ZA and ZT0. */
  get zaEnabled(): boolean {
    return (this.words[this.backing.slot(Slot.svcr)] & 2) !== 0;
  }

  set zaEnabled(on: boolean) {
    if (on === this.zaEnabled) return;
    this.words[this.backing.slot(Slot.svcr)] ^= 2;
    this.backing.interruption |= Interruption.reconfigured;
    if (!on) return;
    this.backing.isZaUsed = true;
    this.#clear("zt0", this.backing.layout.zt0, ZT0_BYTES);
    this.bytes.fill(0, this.za, this.scratch);
    if (this.watcher) for (let vector = 0; vector < this.streamingBytes; vector++) this.writeZa(vector);
  }

  /** Most programs never use FFR or ZT0, so an observer hears of their clearing only where it changes them. */
  #clear(name: string, offset: number, size: number): void {
    const from = this.backing.base + offset;
    this.watcher?.("write", name, !this.bytes.subarray(from, from + size).some(Boolean));
    this.bytes.fill(0, from, from + size);
  }

  /** Continues at the address with these halves. */
  jump(low: number, high: number): void {
    this.backing.setPc(low, high);
    this.backing.interruption |= Interruption.jumped;
  }

  /** Ends the run after the current instruction. */
  halt(): void {
    this.backing.interruption |= Interruption.halted;
  }

  /** @internal */
  setLengths(vl: number, svl: number): void {
    this.memory.storage.replaceRegisters(layoutFor(vl, svl));
    this.#nonStreamingBytes = vl / 8;
    this.streamingBytes = svl / 8;
  }
}
