import { InputError, type State } from "@bfsim/state";
import type { AddressSpace } from "../address-space.js";
import type { Launch } from "../launch.js";
import type { ProcessOptions } from "../options.js";
import type { Scheduler } from "../scheduler.js";
import type { Descriptors } from "./descriptors.js";
import type { FileSystem } from "./file-system.js";
import { MemoryFiles } from "./memory-files.js";
import { Namespace, type Place } from "./namespace.js";
import { Open, Stream, type StreamBehaviour } from "./open-file.js";
import { absolute } from "./paths.js";
import { SystemFiles } from "./system-files.js";

export function directoryOf({ directory, folders = {} }: ProcessOptions): string {
  return absolute(directory ?? Object.keys(folders)[0] ?? "/tmp");
}

/** The same files, which nothing is to change. */
function readOnly(files: FileSystem): FileSystem {
  const get = (target: FileSystem, key: keyof FileSystem): unknown =>
    key === "isReadOnly" ? true : (target[key] as () => unknown).bind(target);
  return new Proxy(files, { get });
}

/** What the files of /proc tell of the process that they belong to. */
interface Owner {
  readonly state: State;
  readonly id: number;
  readonly options: ProcessOptions;
  readonly space: AddressSpace;
  readonly scheduler: Scheduler;
}

/** The folders that were given, a place for temporary files, the program itself, and the system's own files. */
export function namespaceFor(kernel: Owner, { bytes, path: programPath, args }: Launch): Namespace {
  const { state, options, space, scheduler, id } = kernel;
  const { folders = {}, sysroot } = options;
  const mounts = new Map<string, Place>([["/tmp", { files: new MemoryFiles(), path: "" }]]);
  if ("/" in folders) mounts.clear();
  for (const [path, files] of Object.entries(folders)) {
    if (!path.startsWith("/")) throw new InputError(`folders: "${path}" is not an absolute path`);
    mounts.set(absolute(path), { files, path: "" });
  }
  mounts.set(programPath, { files: new MemoryFiles({ program: bytes }, { readOnly: true }), path: "program" });
  const system = new SystemFiles({
    state,
    programPath,
    args,
    maps: () => space.describe(),
    status: () =>
      `Name:\t${scheduler.current.name}\nPid:\t${id}\nTracerPid:\t0\nThreads:\t${scheduler.threads.length}\n`,
  });
  if (!mounts.has("/dev/shm")) mounts.set("/dev/shm", { files: new MemoryFiles(), path: "" });
  for (const path of ["dev", "proc", "sys"]) mounts.set(`/${path}`, { files: system, path });
  return new Namespace(mounts, sysroot && readOnly(sysroot), directoryOf(options), options);
}

function readerOf(input: ProcessOptions["input"] = new Uint8Array()): StreamBehaviour["read"] {
  if (typeof input === "function") return input;
  let rest = input;
  return (buffer) => {
    const bytes = rest.subarray(0, buffer.length);
    buffer.set(bytes);
    rest = rest.subarray(bytes.length);
    return bytes.length;
  };
}

export function openStandardStreams(descriptors: Descriptors, { input, write, terminals = {} }: ProcessOptions): void {
  const kindOf = (descriptor: 0 | 1 | 2): StreamBehaviour["kind"] =>
    terminals[descriptor] === undefined ? "pipe" : "terminal";
  descriptors.set(0, new Stream("/dev/stdin", Open.readOnly, { kind: kindOf(0), read: readerOf(input) }));
  for (const descriptor of [1, 2] as const) {
    const stream = new Stream(descriptor === 1 ? "/dev/stdout" : "/dev/stderr", Open.writeOnly, {
      kind: kindOf(descriptor),
      columns: terminals[descriptor],
      write(bytes) {
        write?.(bytes, descriptor);
        return bytes.length;
      },
    });
    descriptors.set(descriptor, stream);
  }
}
