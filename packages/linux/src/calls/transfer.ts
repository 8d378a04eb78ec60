import { errorNumberOf, fail } from "../errno.js";
import { Open, type OpenFile, RegularFile } from "../files/open-file.js";
import { int, long } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { Sender, Signal } from "../signal-numbers.js";
import type { Result, Wait } from "../thread.js";
import type { SystemCalls } from "./call.js";

/** The most that one call moves. */
const MOST_BYTES = 0x7fff_f000;
const MOST_BUFFERS = 1024;
const PIECE_BYTES = 1 << 20;
export const LARGEST_FILE = 2 ** 44;

interface UserBuffer {
  address: bigint;
  size: number;
}

function bufferAt(address: bigint, size: bigint): UserBuffer {
  return long(size) < 0 ? fail("EINVAL") : { address, size: Math.min(long(size), MOST_BYTES) };
}

function buffersAt({ user }: Kernel, address: bigint, count: bigint): UserBuffer[] {
  if (count > MOST_BUFFERS) fail("EINVAL");
  const fields = user.readLongs(address, 2 * Number(count));
  return Array.from({ length: Number(count) }, (_, index) => bufferAt(fields[2 * index], fields[2 * index + 1]));
}

/** A read or a write, which may have to wait and go on later. */
class Transfer {
  readonly #buffers: UserBuffer[];
  readonly #file: OpenFile;
  /** Absent where the file's own position is used, and moved. */
  readonly #offset: number | undefined;
  #done = 0;

  constructor(
    readonly kernel: Kernel,
    readonly direction: "read" | "write",
    readonly descriptor: number,
    buffers: readonly UserBuffer[],
    offset: bigint | undefined,
  ) {
    this.#file = kernel.descriptors.get(descriptor);
    this.#buffers = buffers.filter(({ size }) => size > 0);
    this.#offset = offset === undefined ? undefined : long(offset);
    if (this.#offset !== undefined && !this.#file.isSeekable) fail("ESPIPE");
    if (this.#offset !== undefined && (this.#offset < 0 || this.#offset > 2 ** 52)) fail("EINVAL");
    if (!(direction === "read" ? this.#file.isReadable : this.#file.isWritable)) fail("EBADF");
  }

  start(): Result | Wait {
    const thread = this.kernel.scheduler.current;
    const poll = (): number | undefined => {
      try {
        return this.#proceed();
      } catch (error) {
        const code = errorNumberOf(error) === undefined ? undefined : (error as { code: string }).code;
        if (code === "EPIPE") this.kernel.signals.raise(Signal.pipe, Sender.user, thread);
        if (code === undefined || this.#done === 0) throw error;
        return this.#done;
      }
    };
    const result = poll();
    if (result !== undefined) return result;
    if (this.#file.flags & Open.nonBlocking) return this.#done || fail("EAGAIN");
    const purpose = `to ${this.direction} the pipe at descriptor ${this.descriptor}`;
    return { purpose, poll, onSignal: () => this.#done || undefined, isRestartable: true };
  }

  /** Gives nothing if it must wait. */
  #proceed(): number | undefined {
    const file = this.#file;
    const isRead = this.direction === "read";
    while (this.#buffers.length > 0) {
      const [buffer] = this.#buffers;
      const size = this.kernel.user.reach(isRead ? "w" : "r", buffer.address, Math.min(buffer.size, PIECE_BYTES));
      if (size === 0) fail("EFAULT");
      const isAppended = !isRead && file.flags & Open.append;
      const position = isAppended ? file.status().size : (this.#offset ?? file.position - this.#done) + this.#done;
      const count = isRead ? this.#read(buffer.address, size, position) : this.#write(buffer.address, size, position);
      if (count === undefined) return isRead && this.#done > 0 ? this.#done : undefined;
      if (this.#offset === undefined && file instanceof RegularFile) file.position = position + count;
      this.#done += count;
      buffer.address += BigInt(count);
      buffer.size -= count;
      if (buffer.size === 0) this.#buffers.shift();
      if (isRead && (count < size || !file.isSeekable)) break;
    }
    return this.#done;
  }

  #read(address: bigint, size: number, position: number): number | undefined {
    const bytes = new Uint8Array(size);
    if (this.#file instanceof RegularFile) this.kernel.space.beforeReading(this.#file);
    const count = this.#file.read(bytes, position);
    if (count) this.kernel.user.write(address, bytes.subarray(0, count));
    return count;
  }

  #write(address: bigint, size: number, position: number): number | undefined {
    if (position + size > LARGEST_FILE) fail("EFBIG");
    const count = this.#file.write(this.kernel.user.read(address, size), position);
    if (this.#file instanceof RegularFile) this.kernel.space.afterWriting(this.#file, position, size);
    return count;
  }
}

function callsFor(direction: "read" | "write"): SystemCalls {
  const transfer = (kernel: Kernel, descriptor: bigint, buffers: UserBuffer[], offset?: bigint): Result | Wait =>
    new Transfer(kernel, direction, int(descriptor), buffers, offset).start();
  return {
    [direction]: (kernel, descriptor, address, size) => transfer(kernel, descriptor, [bufferAt(address, size)]),
    [`${direction}v`]: (kernel, descriptor, list, count) =>
      transfer(kernel, descriptor, buffersAt(kernel, list, count)),
    [`p${direction}64`]: (kernel, descriptor, address, size, offset) =>
      transfer(kernel, descriptor, [bufferAt(address, size)], offset),
    [`p${direction}v`]: (kernel, descriptor, list, count, offset) =>
      transfer(kernel, descriptor, buffersAt(kernel, list, count), offset),
  };
}

export const transferCalls: SystemCalls = { ...callsFor("read"), ...callsFor("write") };
