import type { Memory } from "@bfsim/state";
import { fail } from "./errno.js";
import { longs, viewOf } from "./integers.js";

const LONGEST_PATH = 4096;

/** A program's memory as the kernel reaches it: what the program could not access gives EFAULT. */
export class UserMemory {
  /** Told of the first byte that a system call was given and cannot reach. */
  onUnreachable: ((address: bigint, access: "read" | "write") => void) | undefined;
  readonly #memory: Memory;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** How many of these bytes may be accessed, from the first on. */
  reach(access: "r" | "w", address: bigint, size: number): number {
    const reached = this.#reach(access, address, size);
    if (reached < size) this.onUnreachable?.(address + BigInt(reached), access === "r" ? "read" : "write");
    return reached;
  }

  #reach(access: "r" | "w", address: bigint, size: number): number {
    let done = 0;
    while (done < size) {
      const region = this.#memory.regionAt(address + BigInt(done));
      if (!region?.permissions.includes(access)) return done;
      done = Number(region.address - address) + region.size;
    }
    return size;
  }

  check(access: "r" | "w", address: bigint, size: number): void {
    if (this.reach(access, address, size) < size) fail("EFAULT");
  }

  read(address: bigint, size: number): Uint8Array {
    this.check("r", address, size);
    return this.#memory.read(address, size);
  }

  write(address: bigint, bytes: Uint8Array): void {
    this.check("w", address, bytes.length);
    this.#memory.write(address, bytes);
  }

  readInt(address: bigint): number {
    return viewOf(this.read(address, 4)).getInt32(0, true);
  }

  writeInt(address: bigint, value: number): void {
    this.write(address, longs(value).subarray(0, 4));
  }

  /** Unsigned. */
  readLongs(address: bigint, count: number): bigint[] {
    const view = viewOf(this.read(address, 8 * count));
    return Array.from({ length: count }, (_, index) => view.getBigUint64(8 * index, true));
  }

  writeLongs(address: bigint, ...values: readonly (bigint | number)[]): void {
    this.write(address, longs(...values));
  }

  /** The bytes before the first zero, or `most` of them if there is none. */
  readString(address: bigint, most: number): Uint8Array {
    const bytes = this.#memory.read(address, this.#reach("r", address, most));
    const end = bytes.indexOf(0);
    if (end < 0) this.check("r", address, most);
    return end < 0 ? bytes : bytes.subarray(0, end);
  }

  /** Names are text on most hosts, so bytes that are not UTF-8 are refused. */
  readPath(address: bigint): string {
    const bytes = this.readString(address, LONGEST_PATH);
    if (bytes.length === LONGEST_PATH) fail("ENAMETOOLONG");
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      return fail("EILSEQ");
    }
  }
}
