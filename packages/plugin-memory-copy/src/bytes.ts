// Copying and filling any number of bytes. Either all are written, or there is a fault and none is.

import type { Cpu, Port } from "@bfsim/state";

type Access = "read" | "write";

/** Bounds the room that a copy between regions takes on the host. */
const PIECE = 1 << 20;

/** A port remembers its last region, so each CPU keeps its own. */
const ports = new WeakMap<Cpu, Record<Access, Port>>();

/** Where the bytes are in `cpu.bytes`, or -1 if they cannot be used in place. It faults if any is out of reach. */
function locate(cpu: Cpu, access: Access, address: bigint, size: number): number {
  const own = ports.get(cpu) ?? { read: cpu.memory.port("read"), write: cpu.memory.port("write") };
  ports.set(cpu, own);
  const [low, high] = [Number(BigInt.asIntN(32, address)), Number(BigInt.asIntN(32, address >> 32n))];
  const at = own[access].find(low, high, size);
  if (at < 0) own[access].check(low, high, size);
  return at;
}

function inPieces(size: number, isForward: boolean, work: (offset: bigint, length: number) => void): void {
  for (let done = 0; done < size; done += PIECE) {
    const length = Math.min(PIECE, size - done);
    work(BigInt(isForward ? done : size - done - length), length);
  }
}

export function copyBytes(cpu: Cpu, to: bigint, from: bigint, size: number): void {
  if (size === 0) return;
  const source = locate(cpu, "read", from, size);
  const destination = locate(cpu, "write", to, size);
  if (source >= 0 && destination >= 0) {
    cpu.bytes.copyWithin(destination, source, source + size);
    return;
  }
  const { memory, observer } = cpu;
  inPieces(size, to < from, (offset, length) => memory.write(to + offset, memory.read(from + offset, length)));
  observer?.memory?.({ access: "read", address: from, size });
  observer?.memory?.({ access: "write", address: to, size });
}

export function fillBytes(cpu: Cpu, to: bigint, byte: number, size: number): void {
  if (size === 0) return;
  const destination = locate(cpu, "write", to, size);
  if (destination >= 0) {
    cpu.bytes.fill(byte, destination, destination + size);
    return;
  }
  inPieces(size, true, (offset, length) => cpu.memory.write(to + offset, new Uint8Array(length).fill(byte)));
  cpu.observer?.memory?.({ access: "write", address: to, size });
}
