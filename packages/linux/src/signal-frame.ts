// The layout is that of Linux's asm/sigcontext.h and asm/ucontext.h, and the rules those of its sve.rst and sme.rst.
import type { State } from "@bfsim/state";
import { fail } from "./errno.js";
import { longs, pair, roundUp, viewOf } from "./integers.js";
import type { SignalInfo } from "./thread.js";
import type { UserMemory } from "./user-memory.js";

/** Where a handler returns to. Unwinders know a signal's frame by these two words: `mov x8, #139` and `svc #0`. */
export const SIGNAL_RETURN = 0xffff_f800_0000n;
export const RETURN_CODE: Uint8Array = /* @__PURE__ */ longs(/* @__PURE__ */ pair(0xd280_1168, 0xd400_0001));

/** Offsets in a frame, which is a `siginfo_t` and then a `ucontext_t`. */
export const CONTEXT = 128;
const SIGNAL_STACK = CONTEXT + 16;
const MASK = CONTEXT + 40;
const FAULT_ADDRESS = CONTEXT + 176;
const REGISTERS = FAULT_ADDRESS + 8;
const RECORDS = FAULT_ADDRESS + 288;
const RECORDS_BYTES = 4096;

const Magic = {
  fpsimd: 0x4650_8001,
  esr: 0x4553_5201,
  extra: 0x4558_5401,
  sve: 0x5356_4501,
  tpidr2: 0x5450_4902,
  za: 0x5436_6345,
  zt: 0x5a54_4e01,
  fpmr: 0x4650_4d52,
};
/** A record's magic and size, and its first 64 bits. */
const HEAD_BYTES = 16;
const EXTRA_BYTES = 32;
const FPSIMD_BYTES = HEAD_BYTES + 32 * 16;
const ZT0_BYTES = 64;
const STREAMING_FLAG = 1 << 16;
const MOST_EXTRA_BYTES = 256 << 10;

const numbered = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, n) => prefix + n);
const GENERAL = (): string[] => [...numbered("x", 31), "sp", "pc", "nzcv"];
const SCALABLE = (): string[] => [...numbered("z", 32), ...numbered("p", 16), "ffr"];

/** What a frame holds beside registers. */
export interface SavedSignals {
  readonly blocked: bigint;
  /** A `stack_t`. */
  readonly signalStack: readonly bigint[];
}

function concatenate(parts: readonly Uint8Array[], multiple = 1): Uint8Array {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  const bytes = new Uint8Array(roundUp(size, multiple));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

function record(magic: number, first: bigint | number, ...rest: readonly Uint8Array[]): Uint8Array {
  const bytes = concatenate([longs(0, first), ...rest], 16);
  bytes.set(longs(pair(magic, bytes.length)));
  return bytes;
}

function recordsOf(state: State, syndrome: bigint | undefined): Uint8Array[] {
  const { cpu, features } = state;
  const simd = numbered("z", 32).map((name) => state.bytes(name).subarray(0, 16));
  const records = [record(Magic.fpsimd, pair(cpu.fpsr, cpu.fpcr), ...simd)];
  if (syndrome !== undefined) records.push(record(Magic.esr, syndrome));
  if (features.has("sve|sme")) {
    const registers = state.sm || features.has("sve") ? SCALABLE().map((name) => state.bytes(name)) : [];
    records.push(record(Magic.sve, cpu.vectorBytes | (state.sm ? STREAMING_FLAG : 0), ...registers));
  }
  if (features.has("sme")) records.push(record(Magic.tpidr2, state.get("tpidr2_el0")));
  if (features.has("fp8")) records.push(record(Magic.fpmr, cpu.fpmr));
  if (features.has("sme")) records.push(record(Magic.za, state.svl / 8, ...(state.za ? [state.bytes("za0.b")] : [])));
  if (features.has("sme2") && state.za) records.push(record(Magic.zt, 1, state.bytes("zt0")));
  return records;
}

/** AT_MINSIGSTKSZ: enough for a frame at the present vector lengths. */
export function largestFrameSize({ vl, svl, features }: State): number {
  const scalable = features.has("sve|sme") ? (35 * Math.max(vl, svl)) / 8 : 0;
  return roundUp(RECORDS + RECORDS_BYTES + scalable + (features.has("sme") ? (svl / 8) ** 2 : 0) + 256, 16);
}

/** Writes a frame that ends at or below `top`, and gives its address. */
export function writeFrame(state: State, user: UserMemory, top: bigint, info: SignalInfo, saved: SavedSignals): bigint {
  const records = recordsOf(state, info.syndrome);
  // Records that do not fit go after an `extra_context` that points to them, and a terminator.
  let used = 0;
  const overflow = records.findIndex(({ length }) => {
    used += length;
    return used > RECORDS_BYTES - EXTRA_BYTES - HEAD_BYTES;
  });
  const terminator = new Uint8Array(HEAD_BYTES);
  const first = concatenate(overflow < 0 ? records : records.slice(0, overflow));
  const extra = overflow < 0 ? undefined : concatenate([...records.slice(overflow), terminator]);
  const extraOffset = RECORDS + first.length + EXTRA_BYTES + HEAD_BYTES;
  const frame = new Uint8Array(Math.max(RECORDS + RECORDS_BYTES, extraOffset + (extra?.length ?? 0)));
  const address = top - BigInt(frame.length);

  frame.set(infoBytes(info));
  frame.set(longs(...saved.signalStack), SIGNAL_STACK);
  frame.set(longs(saved.blocked), MASK);
  frame.set(longs(info.syndrome === undefined ? 0 : info.detail), FAULT_ADDRESS);
  frame.set(longs(...GENERAL().map((name) => state.get(name))), REGISTERS);
  frame.set(first, RECORDS);
  if (extra) {
    frame.set(record(Magic.extra, address + BigInt(extraOffset), longs(extra.length)), RECORDS + first.length);
    frame.set(extra, extraOffset);
  }
  user.write(address, frame);
  return address;
}

/** A `siginfo_t`. */
export function infoBytes({ signal, code, detail, value = 0n }: SignalInfo): Uint8Array {
  return concatenate([longs(signal, pair(code, 0), detail, value)], CONTEXT);
}

function readRecords(user: UserMemory, frame: bigint): Map<number, Uint8Array> {
  const records = new Map<number, Uint8Array>();
  let area = user.read(frame + BigInt(RECORDS), RECORDS_BYTES);
  for (;;) {
    if (area.length < HEAD_BYTES) fail("EINVAL");
    const view = viewOf(area);
    const [magic, size] = [view.getUint32(0, true), view.getUint32(4, true)];
    if (magic === 0) return records;
    const isKnown = Object.values(Magic).includes(magic) && !records.has(magic);
    if (!isKnown || size < HEAD_BYTES || size % 16 !== 0 || size > area.length) fail("EINVAL");
    records.set(magic, area.subarray(0, size));
    if (magic !== Magic.extra) area = area.subarray(size);
    else if (size < EXTRA_BYTES || view.getUint32(16, true) > MOST_EXTRA_BYTES) fail("EINVAL");
    else area = user.read(view.getBigUint64(8, true), view.getUint32(16, true));
  }
}

/** Restores the registers from the frame at an address. A frame that Linux would not accept fails. */
export function restoreFrame(state: State, user: UserMemory, frame: bigint): SavedSignals {
  if (frame % 16n !== 0n) fail("EINVAL");
  const records = readRecords(user, frame);
  const general = user.readLongs(frame + BigInt(REGISTERS), GENERAL().length);
  const [blocked] = user.readLongs(frame + BigInt(MASK), 1);
  const signalStack = user.readLongs(frame + BigInt(SIGNAL_STACK), 3);
  restoreVectors(state, records.get(Magic.fpsimd) ?? fail("EINVAL"), records.get(Magic.sve));
  restoreZa(state, records.get(Magic.za), records.get(Magic.zt));
  for (const [magic, name] of [[Magic.tpidr2, "tpidr2_el0"] as const, [Magic.fpmr, "fpmr"] as const]) {
    const found = records.get(magic);
    if (found) state.set(name, firstOf(found));
  }
  for (const [index, name] of GENERAL().entries()) {
    state.set(name, name === "nzcv" ? general[index] & 0xf000_0000n : general[index]);
  }
  return { blocked, signalStack };
}

function firstOf(record: Uint8Array): bigint {
  return viewOf(record).getBigUint64(8, true);
}

function payloadOf(record: Uint8Array, offset: number, size: number): Uint8Array {
  const start = HEAD_BYTES + offset;
  return start + size > record.length ? fail("EINVAL") : record.subarray(start, start + size);
}

function restoreVectors(state: State, fpsimd: Uint8Array, sve: Uint8Array | undefined): void {
  if (fpsimd.length !== FPSIMD_BYTES) fail("EINVAL");
  const description = sve ? Number(firstOf(sve) & 0xffff_ffffn) : 0;
  const isStreaming = (description & STREAMING_FLAG) !== 0;
  if (isStreaming && !state.features.has("sme")) fail("EINVAL");
  state.sm = isStreaming;
  if (sve && (description & 0xffff) !== state.cpu.vectorBytes) fail("EINVAL");
  let offset = 0;
  for (const [index, name] of SCALABLE().entries()) {
    const bytes = new Uint8Array(state.cpu.vectorBytes / (index < 32 ? 1 : 8));
    if (sve && sve.length > HEAD_BYTES) bytes.set(payloadOf(sve, offset, bytes.length));
    // The V registers are taken from their own record, which a handler may have changed.
    if (index < 32) bytes.set(payloadOf(fpsimd, 16 * index, 16));
    state.setBytes(name, bytes);
    offset += bytes.length;
  }
  state.set("fpsr", firstOf(fpsimd) & 0xffff_ffffn);
  state.set("fpcr", firstOf(fpsimd) >> 32n);
}

function restoreZa(state: State, za: Uint8Array | undefined, zt: Uint8Array | undefined): void {
  const isOn = za !== undefined && za.length > HEAD_BYTES;
  if (za && !(state.features.has("sme") && Number(firstOf(za) & 0xffffn) === state.svl / 8)) fail("EINVAL");
  if (zt && !(state.features.has("sme2") && isOn)) fail("EINVAL");
  state.za = isOn;
  if (isOn) state.setBytes("za0.b", payloadOf(za, 0, (state.svl / 8) ** 2));
  if (zt) state.setBytes("zt0", payloadOf(zt, 0, ZT0_BYTES));
}
