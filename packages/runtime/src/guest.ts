import { type Cpu, Interruption, MEMORY_LIMIT } from "@bfsim/state";

/** Registers and memory as an instruction reaches them, with its faults, for what the host does on a program's behalf. */
export class Guest {
  constructor(readonly cpu: Cpu) {}

  x(n: number): bigint {
    return this.cpu.view.getBigUint64(4 * this.cpu.readX(n), true);
  }

  setX(n: number, value: bigint): void {
    this.cpu.view.setBigUint64(4 * this.cpu.writeX(n), value, true);
  }

  /** Faults at the first byte that may not be accessed. Gives the size as a number. */
  check(access: "read" | "write", address: bigint, size: bigint): number {
    // More than the limit is never mapped, so a larger size faults at the same byte.
    const bytes = Math.min(Number(size), MEMORY_LIMIT + 1);
    const [low, high] = [address, address >> 32n].map((half) => Number(BigInt.asIntN(32, half)));
    if (bytes > 0) this.cpu.memory.port(access).check(low, high, bytes);
    return bytes;
  }

  read(address: bigint, size: bigint): Uint8Array {
    const bytes = this.cpu.memory.read(address, this.check("read", address, size));
    this.cpu.observer?.memory?.({ access: "read", address, size: bytes.length });
    return bytes;
  }

  write(address: bigint, bytes: Uint8Array): void {
    const { memory, observer } = this.cpu;
    const { codeChanges } = memory;
    this.check("write", address, BigInt(bytes.length));
    memory.write(address, bytes);
    if (memory.codeChanges !== codeChanges) this.cpu.interruption |= Interruption.reconfigured;
    observer?.memory?.({ access: "write", address, size: bytes.length });
  }
}
