import { Fault } from "@bfsim/state";
import { unwatched } from "@bfsim/state/internal";
import type { Guest } from "../guest.js";
import type { Routines } from "./routine.js";

// What `__arm_sme_save` writes: a word that says whether the rest is valid, a TPIDR2 block, ZT0, and room for ZA.
const SAVED_BLOCK = 16n;
const SAVED_ZT0 = 32n;
const SAVED_ZA = 96n;
const ZT0_BYTES = 64;

function setTpidr2({ cpu }: Guest, value: bigint): void {
  cpu.view.setBigUint64(4 * cpu.tpidr2Index, value, true);
}

function tpidr2({ cpu }: Guest): bigint {
  return cpu.view.getBigUint64(4 * cpu.tpidr2Index, true);
}

/** AAPCS64's TPIDR2 block: the address of a buffer, a 16-bit count of ZA vectors, and six bytes of zero. */
function readTpidr2Block(guest: Guest, address: bigint): { buffer: bigint; size: number } {
  const [buffer, rest] = new BigUint64Array(guest.read(address, 16n).buffer);
  const { streamingBytes, zaEnabled } = guest.cpu;
  if (rest > 0xffffn) throw new Fault("system-call", "the reserved bytes of the TPIDR2 block are not zero");
  const vectors = buffer === 0n ? 0 : Number(rest);
  if (vectors > streamingBytes)
    throw new Fault("system-call", `the TPIDR2 block asks for ${vectors} vectors, but ZA has ${streamingBytes}`);
  if (vectors > 0 && !zaEnabled) throw new Fault("za-disabled", "a lazy save of ZA is set up, but ZA is off");
  return { buffer, size: vectors * streamingBytes };
}

function saveZa(guest: Guest): void {
  if (tpidr2(guest) === 0n) return;
  const { buffer, size } = readTpidr2Block(guest, tpidr2(guest));
  const { bytes, za } = guest.cpu;
  guest.write(buffer, bytes.subarray(za, za + size));
}

function restoreZa(guest: Guest, block: bigint): void {
  const { cpu } = guest;
  if (tpidr2(guest) !== 0n) throw new Fault("system-call", "TPIDR2_EL0 must be zero when ZA is restored");
  const { buffer, size } = readTpidr2Block(guest, block);
  cpu.bytes.set(guest.read(buffer, BigInt(size)), cpu.za);
  for (let vector = 0; vector < size / cpu.streamingBytes; vector++) cpu.writeZa(vector);
}

function disableZa(guest: Guest): void {
  const { cpu } = guest;
  saveZa(guest);
  setTpidr2(guest, 0n);
  cpu.zaEnabled = false;
}

function smeState(guest: Guest): void {
  const { features, streaming, zaEnabled } = guest.cpu;
  // Bit 63 says that SME is there, and bit 62 that TPIDR2_EL0 is.
  guest.setX(0, features.has("sme") ? (3n << 62n) | (BigInt(zaEnabled) << 1n) | BigInt(streaming) : 0n);
  guest.setX(1, tpidr2(guest));
}

function currentVg(guest: Guest): void {
  const { features, streaming, vectorBytes } = guest.cpu;
  guest.setX(0, streaming || features.has("sve") ? BigInt(vectorBytes / 8) : 0n);
}

const isZaActive = (guest: Guest): boolean => guest.cpu.zaEnabled && tpidr2(guest) === 0n;

const stateSize = (guest: Guest): bigint =>
  isZaActive(guest) ? SAVED_ZA + BigInt(guest.cpu.streamingBytes ** 2) : SAVED_BLOCK;

function stateBuffer(guest: Guest): bigint {
  if (guest.x(0) % 16n !== 0n)
    throw new Fault("system-call", "the buffer for the SME state must be aligned to 16 bytes");
  return guest.x(0);
}

function saveState(guest: Guest): void {
  const { cpu } = guest;
  const buffer = stateBuffer(guest);
  guest.check("write", buffer, stateSize(guest));
  if (!isZaActive(guest)) {
    guest.store(buffer, 0n);
    return;
  }
  guest.store(buffer, 1n, 0n, buffer + SAVED_ZA, BigInt(cpu.streamingBytes));
  // Saving ZT0 does not count as using it, so it need not have been written.
  const zt0 = unwatched(cpu, () => cpu.readZt0());
  guest.write(buffer + SAVED_ZT0, cpu.bytes.subarray(zt0, zt0 + ZT0_BYTES));
  setTpidr2(guest, buffer + SAVED_BLOCK);
}

function restoreState(guest: Guest): void {
  const { cpu } = guest;
  const buffer = stateBuffer(guest);
  if (guest.load(buffer) === 0n) return;
  if (!cpu.features.has("sme")) throw new Fault("system-call", "the CPU has no SME state to restore");
  if (isZaActive(guest)) throw new Fault("system-call", "ZA must be off or dormant when the SME state is restored");
  const zt0 = guest.read(buffer + SAVED_ZT0, BigInt(ZT0_BYTES));
  cpu.zaEnabled = true;
  if (tpidr2(guest) === 0n) restoreZa(guest, buffer + SAVED_BLOCK);
  setTpidr2(guest, 0n);
  if (cpu.features.has("sme2")) cpu.bytes.set(zt0, cpu.writeZt0());
}

/** AAPCS64's SME support routines. */
export const SME_ROUTINES: Routines = {
  __arm_tpidr2_save: saveZa,
  __arm_tpidr2_restore: (guest) => restoreZa(guest, guest.x(0)),
  __arm_za_disable: disableZa,
  __arm_sme_state: smeState,
  __arm_get_current_vg: currentVg,
  __arm_sme_state_size: (guest) => guest.setX(0, stateSize(guest)),
  __arm_sme_save: saveState,
  __arm_sme_restore: restoreState,
};
