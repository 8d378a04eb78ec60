import type { Process } from "@bfsim/linux";
import { PACKET_SIZE } from "./connection.js";
import { charactersOf, escapeXml, hexDigits, hexText, readAddress, readNumber, utf8 } from "./encoding.js";
import { ImageFiles } from "./image-files.js";
import { auxiliaryVector, describeRegion } from "./memory.js";

/** A kind of packet, and what answers it, given the groups of the pattern. A packet that resumes has no answer yet. */
export type Command = readonly [pattern: RegExp, answer: (...groups: string[]) => string | undefined];

const MACHINE = `triple:${hexText("aarch64-unknown-linux-gnu")};ostype:linux;endian:little;ptrsize:8;`;

function threadList({ threads }: Process): string {
  const entries = threads.map(({ id, name, waiting }) => {
    return `<thread id="${hexDigits(id)}" name="${escapeXml(name)}">${waiting ? escapeXml(`waits ${waiting}`) : ""}</thread>`;
  });
  return `<?xml version="1.0"?><threads>${entries.join("")}</threads>`;
}

/** The packets that ask what a process is, and change nothing. */
export function queriesOf(process: Process, description: string): Command[] {
  const { state } = process.processor;
  const { id } = process.thread;
  const files = new ImageFiles(process);
  const auxiliary = auxiliaryVector(state);
  const objects = new Map<string, () => Uint8Array>([
    ["features", () => utf8(description)],
    ["auxv", () => auxiliary],
    ["threads", () => utf8(threadList(process))],
    ["exec-file", () => utf8(process.images[0].path)],
  ]);
  const readObject = (name: string, offset: string, length: string): string => {
    const bytes = objects.get(name)?.();
    const [start, end] = [readNumber(offset), readNumber(offset) + readNumber(length)];
    return bytes ? (end < bytes.length ? "m" : "l") + charactersOf(bytes.subarray(start, end)) : "";
  };
  const supported = [
    `PacketSize=${hexDigits(PACKET_SIZE)}`,
    ...["QStartNoAckMode", "QPassSignals", "swbreak", "vContSupported"].map((name) => `${name}+`),
    ...Array.from(objects.keys(), (name) => `qXfer:${name}:read+`),
  ];
  return [
    [/^qSupported\b/, () => supported.join(";")],
    [/^qXfer:([\w-]+):read:[^:]*:(\w+),(\w+)$/, readObject],
    [/^qfThreadInfo$/, () => `m${process.threads.map((thread) => hexDigits(thread.id)).join()}`],
    [/^qsThreadInfo$/, () => "l"],
    // The process was made for the debugger, which therefore ends it on leaving.
    [/^qAttached\b/, () => "0"],
    [/^qSymbol:/, () => "OK"],
    [/^vFile:(\w+):(.*)/s, (operation, args) => files.answer(operation, args.split(","))],
    // These three are LLDB's own.
    [/^qHostInfo$/, () => `${MACHINE}watchpoint_exceptions_received:after;`],
    [/^qProcessInfo$/, () => `pid:${hexDigits(id)};${MACHINE}`],
    [/^qMemoryRegionInfo:(\w+)$/, (address) => describeRegion(state.memory, readAddress(address))],
  ];
}
