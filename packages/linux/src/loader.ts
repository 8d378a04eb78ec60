import { type ElfHeaders, readElfHeaders } from "@bfsim/elf";
import { InputError, type Memory } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { ADDRESS_LIMIT, LOWEST_ADDRESS, STACK } from "./address-space.js";
import { hwcaps } from "./cpu-features.js";
import { errorNumberOf } from "./errno.js";
import { readWhole } from "./files/file-system.js";
import { USER_ID } from "./identity.js";
import { extentOf, type LoadedImage, PT_LOAD } from "./images.js";
import { longs, PAGE_BYTES, pageDown, pageUp, utf8 } from "./integers.js";
import type { Kernel } from "./kernel.js";
import type { Launch } from "./launch.js";
import { largestFrameSize, RETURN_CODE, SIGNAL_RETURN } from "./signal-frame.js";

export const STACK_BYTES = 8 << 20;
/** Where Linux puts a position-independent executable when it does not randomise. */
const PROGRAM_BASE = 0xaaaa_aaaa_0000n;
const PT_GNU_STACK = 0x6474_e551;
const PROGRAM_HEADER_BYTES = 56;

/** The keys of the auxiliary vector. */
const Auxiliary = {
  end: 0,
  headers: 3,
  headerSize: 4,
  headerCount: 5,
  pageSize: 6,
  base: 7,
  flags: 8,
  entry: 9,
  user: 11,
  effectiveUser: 12,
  group: 13,
  effectiveGroup: 14,
  platform: 15,
  hwcap: 16,
  clockTicks: 17,
  secure: 23,
  random: 25,
  hwcap2: 26,
  fileName: 31,
  leastSignalStack: 51,
};

interface Loaded extends LoadedImage {
  readonly headers: ElfHeaders;
}

/** Does what `execve` does: maps a program and its loader, builds its stack, and sets the PC and SP. */
export function launch(kernel: Kernel, { bytes, file, path, args, env }: Launch): void {
  const { state, space } = kernel;
  const headers = readExecutable(bytes, file);
  const interpreter =
    headers.interpreter === undefined ? undefined : readInterpreter(kernel, headers.interpreter, file);
  const program = load(kernel, { path, bytes, headers }, file, () => PROGRAM_BASE);
  const loader = interpreter && load(kernel, interpreter, interpreter.path, (size) => space.findFree(size));
  space.startHeap(pageUp(program.end));

  const isStackCode = headers.segments.some((at) => at.type === PT_GNU_STACK && at.permissions.includes("x"));
  const address = ADDRESS_LIMIT - BigInt(STACK_BYTES);
  blaming(file, () => {
    state.memory.map({ address, size: STACK_BYTES, permissions: isStackCode ? "rwx" : "rw", name: STACK });
    const name = "the return from signals";
    state.memory.map({ address: SIGNAL_RETURN, size: PAGE_BYTES, contents: RETURN_CODE, permissions: "rx", name });
  });
  state.set("sp", buildStack(kernel, args, env, program, loader));
  const first = loader ?? program;
  state.set("pc", BigInt.asUintN(64, first.headers.entry + first.bias));
}

function blaming<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`${file}: ${cause.message}`, { cause }) : cause;
  }
}

function readExecutable(bytes: Uint8Array, file: string): ElfHeaders {
  const headers = readElfHeaders(bytes, { file });
  const refuse = (why: string): never => {
    throw new InputError(`${file}: ${why}`);
  };
  if (headers.kind === "object")
    refuse("it is an object file; link it into an executable, or call one of its functions");
  if (!headers.segments.some(({ type, size }) => type === PT_LOAD && size > 0)) refuse("it has nothing to load");
  if (headers.entry === 0n) refuse("it has no entry point; if it is a shared library, call one of its functions");
  for (const [index, { type, address, size, contents }] of headers.segments.entries()) {
    if (type !== PT_LOAD) continue;
    if (contents.length > size) refuse(`damaged: segment ${index} has more bytes in the file than in memory`);
    if (address + BigInt(size) > ADDRESS_LIMIT) refuse(`segment ${index} lies outside a process's 48-bit addresses`);
  }
  return headers;
}

function readInterpreter({ files }: Kernel, name: string, file: string): Pick<Loaded, "path" | "bytes" | "headers"> {
  try {
    const { path, place, status } = files.resolve(name);
    if (place && status?.kind === "file") {
      const handle = place.files.open(place.path, "read");
      const bytes = readWhole(handle);
      handle.close();
      return { path, bytes, headers: readExecutable(bytes, path) };
    }
  } catch (error) {
    if (errorNumberOf(error) === undefined) throw error;
  }
  throw new InputError(
    `${file} needs the loader ${name}, which was not found; give a sysroot that has it (-L), install Debian's libc6-arm64-cross, or link with -static`,
  );
}

function load(
  { state, space }: Kernel,
  { path, bytes, headers }: Pick<Loaded, "path" | "bytes" | "headers">,
  file: string,
  place: (size: number) => bigint,
): Loaded {
  const [start, end] = extentOf(headers.segments);
  const size = Number(pageUp(end) - start);
  if (size > 2 ** 40) throw new InputError(`${file}: damaged: its segments span ${size} bytes`);
  const bias = headers.kind === "executable" ? 0n : place(size) - start;
  if (start + bias < LOWEST_ADDRESS) throw new InputError(`${file}: it asks for ${hex(start)}, which Linux keeps free`);
  if (!space.isFree(start + bias, size)) throw new InputError(`${file}: its addresses, from ${hex(start)}, are in use`);
  for (const segment of headers.segments) {
    if (segment.type === PT_LOAD && segment.size > 0)
      blaming(file, () => mapSegment(state.memory, path, bytes, segment, bias));
  }
  const image = { path, bytes, bias, start: start + bias, end: end + bias };
  space.addImage(image);
  return { ...image, headers };
}

/** Maps whole pages, which show the file around the segment too. A later segment takes over a page that two share. */
function mapSegment(
  memory: Memory,
  name: string,
  file: Uint8Array,
  { address, size, offset, contents, permissions }: ElfHeaders["segments"][number],
  bias: bigint,
): void {
  const start = pageDown(address + bias);
  const lead = Number(address + bias - start);
  const pagesSize = Number(pageUp(address + bias + BigInt(size)) - start);
  const end = contents.length < size ? offset + contents.length : offset - lead + pagesSize;
  memory.unmapRange(start, pagesSize);
  memory.map({ address: start, size: pagesSize, permissions, name });
  if (contents.length === 0) return;
  const shown = Math.min(lead, offset);
  memory.write(start + BigInt(lead - shown), file.subarray(offset - shown, end));
}

/** Where the program headers are in memory, which is within the segment that holds that part of the file. */
function headersAddress({ headers: { segments, programHeaderOffset: at }, bias }: Loaded): bigint {
  const holder = segments.find(
    ({ type, offset, contents }) => type === PT_LOAD && offset <= at && at < offset + contents.length,
  );
  return holder ? bias + holder.address + BigInt(at - holder.offset) : 0n;
}

/** Gives the SP, at which lie the count of arguments, their pointers, the environment's, and the auxiliary vector. */
function buildStack(
  { state, random }: Kernel,
  args: readonly string[],
  env: readonly string[],
  program: Loaded,
  loader: Loaded | undefined,
): bigint {
  let top = ADDRESS_LIMIT - 8n;
  const push = (bytes: Uint8Array): bigint => {
    top -= BigInt(bytes.length);
    if (ADDRESS_LIMIT - top > STACK_BYTES / 4) throw new InputError("the arguments and the environment are over 2 MiB");
    state.memory.write(top, bytes);
    return top;
  };
  const pushText = (text: string): bigint => push(utf8(`${text}\0`));
  const fileName = pushText(args[0]);
  const [envPointers, argPointers] = [env, args].map((texts) => texts.toReversed().map(pushText).reverse());
  const { hwcap, hwcap2 } = hwcaps(state.features);
  const auxiliary = [
    [Auxiliary.leastSignalStack, largestFrameSize(state)],
    [Auxiliary.hwcap, hwcap],
    [Auxiliary.pageSize, PAGE_BYTES],
    [Auxiliary.clockTicks, 100],
    [Auxiliary.headers, headersAddress(program)],
    [Auxiliary.headerSize, PROGRAM_HEADER_BYTES],
    [Auxiliary.headerCount, program.headers.segments.length],
    [Auxiliary.base, loader?.bias ?? 0],
    [Auxiliary.flags, 0],
    [Auxiliary.entry, program.headers.entry + program.bias],
    ...[Auxiliary.user, Auxiliary.effectiveUser, Auxiliary.group, Auxiliary.effectiveGroup].map((key) => [
      key,
      USER_ID,
    ]),
    [Auxiliary.secure, 0],
    [Auxiliary.random, push(random.fill(new Uint8Array(16)))],
    [Auxiliary.hwcap2, hwcap2],
    [Auxiliary.fileName, fileName],
    [Auxiliary.platform, pushText("aarch64")],
    [Auxiliary.end, 0],
  ];
  const table = [args.length, ...argPointers, 0, ...envPointers, 0, ...auxiliary.flat()];
  top = ((top - BigInt(8 * table.length)) & ~15n) + BigInt(8 * table.length);
  for (const value of table.toReversed()) push(longs(value));
  return top;
}
