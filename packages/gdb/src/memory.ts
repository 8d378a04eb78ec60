import { InputError, type Memory, type State } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { PACKET_SIZE } from "./connection.js";
import { hexDigits, hexText } from "./encoding.js";

const ADDRESSES = 1n << 64n;

/** As many of these bytes as are mapped from the first on, and fit in a packet. */
export function readMapped(memory: Memory, address: bigint, size: number): Uint8Array {
  const wanted = Math.min(size, PACKET_SIZE / 2);
  let end = address;
  while (end - address < wanted) {
    const region = memory.regionAt(end);
    if (!region || region.permissions === "none") break;
    end = region.address + BigInt(region.size);
  }
  if (end === address && size > 0) throw new InputError(`nothing can be read at ${hex(address)}`);
  return memory.read(address, Math.min(wanted, Number(end - address)));
}

/** The answer to LLDB's `qMemoryRegionInfo`: the region at an address, or the gap up to the next. */
export function describeRegion(memory: Memory, address: bigint): string {
  const region = memory.regionAt(address);
  if (!region) {
    const next = memory.regions.find((each) => each.address > address)?.address ?? ADDRESSES - 1n;
    return `start:${hexDigits(address)};size:${hexDigits(next - address)};`;
  }
  const permissions = region.permissions === "none" ? "" : region.permissions;
  return `start:${hexDigits(region.address)};size:${hexDigits(region.size)};permissions:${permissions};name:${hexText(region.name)};`;
}

/** The auxiliary vector of a process that has not run. It follows the arguments and the environment on the stack. */
export function auxiliaryVector(state: State): Uint8Array {
  const { memory } = state;
  const longAt = (address: bigint): bigint => new DataView(memory.read(address, 8).buffer).getBigUint64(0, true);
  const sp = state.get("sp");
  let lastVariable = sp + 8n * (longAt(sp) + 2n);
  while (longAt(lastVariable) !== 0n) lastVariable += 8n;
  const start = lastVariable + 8n;
  let last = start;
  while (longAt(last) !== 0n) last += 16n;
  return memory.read(start, Number(last + 16n - start));
}
