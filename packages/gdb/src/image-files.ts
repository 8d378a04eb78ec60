// "Host I/O Packets" in GDB's manual. With them GDB finds the program's libraries without being told of the sysroot.
import type { Process } from "@bfsim/linux";
import { PACKET_SIZE } from "./connection.js";
import { charactersOf, hexDigits, readHexText, readNumber } from "./encoding.js";

const Failure = { noEntry: "F-1,2", badDescriptor: "F-1,9", readOnly: "F-1,1e" };
/** Of the protocol's `struct stat`, which is big-endian. */
const Status = { bytes: 64, mode: 8, size: 28, readableFile: 0o100444 };

const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
const attachment = (bytes: Uint8Array): string => `F${hexDigits(bytes.length)};${charactersOf(bytes)}`;

/** Lets a debugger read the ELF files that are in a process's memory, and no others. */
export class ImageFiles {
  readonly #process: Process;
  readonly #open = new Map<number, Uint8Array>();
  #lastDescriptor = 0;

  constructor(process: Process) {
    this.#process = process;
  }

  answer(operation: string, [first, second, third]: readonly string[]): string {
    if (operation === "setfs") return "F0";
    if (operation === "open") return readNumber(second) === 0 ? this.#openFile(readHexText(first)) : Failure.readOnly;
    if (!["close", "pread", "fstat"].includes(operation)) return "";
    const bytes = this.#open.get(readNumber(first));
    if (!bytes) return Failure.badDescriptor;
    if (operation === "pread") {
      const offset = readNumber(third);
      return attachment(bytes.subarray(offset, offset + Math.min(readNumber(second), PACKET_SIZE / 4)));
    }
    if (operation === "fstat") {
      const status = new DataView(new ArrayBuffer(Status.bytes));
      status.setUint32(Status.mode, Status.readableFile);
      status.setBigUint64(Status.size, BigInt(bytes.length));
      return attachment(new Uint8Array(status.buffer));
    }
    this.#open.delete(readNumber(first));
    return "F0";
  }

  /** The loader knows a library by a link to it, such as `libstdc++.so.6` for `libstdc++.so.6.0.30`. */
  #openFile(path: string): string {
    const { images } = this.#process;
    const isLinked = (target: string): boolean =>
      /\.so\b/.test(baseName(path)) && `${baseName(target)}.`.startsWith(`${baseName(path)}.`);
    const image = images.find((each) => each.path === path) ?? images.find((each) => isLinked(each.path));
    if (!image) return Failure.noEntry;
    this.#open.set(++this.#lastDescriptor, image.bytes);
    return `F${hexDigits(this.#lastDescriptor)}`;
  }
}
