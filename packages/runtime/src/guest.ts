import { type Cpu, Interruption } from "@bfsim/state";

/** Registers and memory as an instruction reaches them, with its faults, for what the host does on a program's behalf. */
export class Guest {
  /** The bytes that it has read and written, as a measure of the time that it took. */
  work = 0;

  constructor(readonly cpu: Cpu) {}

  x(n: number): bigint {
    return this.cpu.view.getBigUint64(4 * this.cpu.readX(n), true);
  }

  /** The low byte of an X register, as C converts an `int` to `unsigned char`. */
  byte(n: number): number {
    return Number(this.x(n) & 0xffn);
  }

  setX(n: number, value: bigint): void {
    this.cpu.view.setBigUint64(4 * this.cpu.writeX(n), value, true);
  }

  /** Faults at the first byte that may not be accessed. Gives the size as a number. */
  check(access: "read" | "write", address: bigint, size: bigint): number {
    // More than the limit is never mapped, so a larger size faults at the same byte.
    const bytes = Math.min(Number(size), this.cpu.memory.limit + 1);
    const [low, high] = [address, address >> 32n].map((part) => Number(BigInt.asIntN(32, part)));
    this.work += bytes;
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

  /** The 64-bit word at an address. */
  load(address: bigint): bigint {
    return new BigUint64Array(this.read(address, 8n).buffer)[0];
  }

  store(address: bigint, ...words: bigint[]): void {
    this.write(address, new Uint8Array(BigUint64Array.from(words).buffer));
  }

  /** Writes a pattern over and over. */
  fill(address: bigint, size: bigint, pattern: Uint8Array): void {
    const bytes = new Uint8Array(this.check("write", address, size));
    bytes.set(pattern.subarray(0, bytes.length));
    if (pattern.some(Boolean))
      for (let done = pattern.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
    this.write(address, bytes);
  }

  /** The address of the first such byte. `size` may reach past mapped memory, as long as the byte comes before that. */
  find(address: bigint, byte: number, size: bigint): bigint | undefined {
    const end = address + size;
    for (let at = address; at < end; ) {
      const region = this.cpu.memory.regionAt(at);
      const mapped = region ? region.address + BigInt(region.size) : end;
      const bytes = this.read(at, [end, mapped, at + 4096n].reduce((a, b) => (a < b ? a : b)) - at);
      if (bytes.includes(byte)) return at + BigInt(bytes.indexOf(byte));
      at += BigInt(bytes.length);
    }
    return undefined;
  }

  /** The bytes of a C string, without the zero that ends it. */
  string(address: bigint): Uint8Array {
    return this.read(address, (this.find(address, 0, 2n ** 64n) ?? address) - address);
  }
}
