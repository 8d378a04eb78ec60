import { Fault } from "@bfsim/state";
import type { Guest } from "./guest.js";

type Routine = (guest: Guest) => void;

const copy: Routine = (guest) => guest.write(guest.x(0), guest.read(guest.x(1), guest.x(2)));

const fill: Routine = (guest) => {
  const size = guest.check("write", guest.x(0), guest.x(2));
  guest.write(guest.x(0), new Uint8Array(size).fill(Number(guest.x(1) & 0xffn)));
};

/** Reads no further than the match, so a size that goes past the buffer is harmless then. */
const find: Routine = (guest) => {
  const wanted = Number(guest.x(1) & 0xffn);
  const end = guest.x(0) + guest.x(2);
  for (let at = guest.x(0); at < end; ) {
    const region = guest.cpu.memory.regionAt(at);
    const mapped = region ? region.address + BigInt(region.size) : end;
    const bytes = guest.read(at, [end, mapped, at + 4096n].reduce((a, b) => (a < b ? a : b)) - at);
    if (bytes.includes(wanted)) return guest.setX(0, at + BigInt(bytes.indexOf(wanted)));
    at += BigInt(bytes.length);
  }
  guest.setX(0, 0n);
};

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

const saveZa: Routine = (guest) => {
  if (tpidr2(guest) === 0n) return;
  const { buffer, size } = readTpidr2Block(guest, tpidr2(guest));
  const { bytes, za } = guest.cpu;
  guest.write(buffer, bytes.subarray(za, za + size));
};

const restoreZa: Routine = (guest) => {
  const { cpu } = guest;
  if (tpidr2(guest) !== 0n) throw new Fault("system-call", "TPIDR2_EL0 must be zero when ZA is restored");
  const { buffer, size } = readTpidr2Block(guest, guest.x(0));
  cpu.bytes.set(guest.read(buffer, BigInt(size)), cpu.za);
  for (let vector = 0; vector < size / cpu.streamingBytes; vector++) cpu.writeZa(vector);
};

const disableZa: Routine = (guest) => {
  const { cpu } = guest;
  saveZa(guest);
  cpu.view.setBigUint64(4 * cpu.tpidr2Index, 0n, true);
  cpu.zaEnabled = false;
};

const smeState: Routine = (guest) => {
  const { features, streaming, zaEnabled } = guest.cpu;
  // Bit 63 says that SME is there, and bit 62 that TPIDR2_EL0 is.
  guest.setX(0, features.has("sme") ? (3n << 62n) | (BigInt(zaEnabled) << 1n) | BigInt(streaming) : 0n);
  guest.setX(1, tpidr2(guest));
};

const currentVg: Routine = (guest) => {
  const { features, streaming, vectorBytes } = guest.cpu;
  guest.setX(0, streaming || features.has("sve") ? BigInt(vectorBytes / 8) : 0n);
};

/** What compiled code calls without being asked to. None changes a register but its results. */
export const ROUTINES: readonly (readonly [name: string, routine: Routine])[] = [
  ["memcpy", copy],
  ["memmove", copy],
  ["memset", fill],
  ["__arm_sc_memcpy", copy],
  ["__arm_sc_memmove", copy],
  ["__arm_sc_memset", fill],
  ["__arm_sc_memchr", find],
  ["__arm_tpidr2_save", saveZa],
  ["__arm_tpidr2_restore", restoreZa],
  ["__arm_za_disable", disableZa],
  ["__arm_sme_state", smeState],
  ["__arm_get_current_vg", currentVg],
];
