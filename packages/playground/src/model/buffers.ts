import { InputError, type LaneFormat, State } from "@bfsim/state";
import { bytesOf } from "./lanes.js";

/** Named memory, which an X register points to by having the name for its starting value. */
export interface NamedBuffer {
  readonly name: string;
  readonly format: LaneFormat;
  readonly count: number;
  /** Separated by commas. They repeat to fill the buffer, and are cut to fit. */
  readonly values: string;
}

/** Every checkpoint of a run holds a copy of them. */
const LARGEST_BYTES = 1 << 18;
export const MOST_BUFFERS = 16;

/** The values in a list that was typed with commas or spaces. */
export function splitList(list: string): string[] {
  return list.split(/[\s,]+/).filter(Boolean);
}

/** They are far apart, so that reading past one is a fault. */
export function bufferAddress(index: number): bigint {
  return BigInt(index + 0x10) << 32n;
}

/** The buffer that a starting value such as `a` or `a + 16` names, and the offset in bytes. */
export function pointerIn(text: string): { name: string; offset: bigint } | undefined {
  const [, name, offset = "0"] = /^\s*([a-z_]\w*)\s*(?:\+\s*(0x[\da-f]+|\d+)\s*)?$/i.exec(text) ?? [];
  return name ? { name, offset: BigInt(offset) } : undefined;
}

/** A state reads each value, so that a buffer takes the spellings that a register does. */
let reader: State | undefined;

function contentsOf({ name, format, count, values }: NamedBuffer): Uint8Array {
  const size = bytesOf(format);
  const contents = new Uint8Array(count * size);
  const texts = splitList(values).slice(0, count);
  reader ??= new State({ vl: 128, svl: 128 });
  for (const [at, text] of texts.entries()) {
    try {
      contents.set(
        reader
          .assign({ [`z0.${format}`]: [text] })
          .bytes("z0")
          .subarray(0, size),
        at * size,
      );
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message.replace(/^[^:]*/, `${name}[${at}]`)) : error;
    }
  }
  for (let filled = texts.length * size; filled > 0 && filled < contents.length; filled *= 2)
    contents.copyWithin(filled, 0, filled);
  return contents;
}

/** Throws an `InputError` that names whatever in them is wrong. */
export function mapBuffers(state: State, buffers: readonly NamedBuffer[]): void {
  if (buffers.length > MOST_BUFFERS) throw new InputError(`there can be at most ${MOST_BUFFERS} buffers`);
  let bytes = 0;
  for (const [index, buffer] of buffers.entries()) {
    const { name, format, count } = buffer;
    if (!/^[a-z_]\w*$/i.test(name))
      throw new InputError(
        `"${name}" cannot be the name of a buffer: start with a letter, and use only letters, digits and _`,
      );
    if (buffers.findIndex((other) => other.name === name) < index)
      throw new InputError(`two buffers are named "${name}"`);
    if (!Number.isSafeInteger(count) || count < 1)
      throw new InputError(`${name}: its length must be a whole number from 1 up`);
    bytes += count * bytesOf(format);
    if (bytes > LARGEST_BYTES) throw new InputError(`${name}: together, the buffers hold at most 256 KiB`);
    state.memory.map({ name, address: bufferAddress(index), contents: contentsOf(buffer) });
  }
}
