import type { Argument } from "@bfsim/core";
import { didYouMean, InputError, MEMORY_LIMIT } from "@bfsim/state";
import { asUsage, UsageError } from "../errors.js";
import { Source } from "../files/source.js";
import { ELEMENT_TYPES, type ElementType, isElementType, sizeInBytes, type Tensor } from "../files/tensor.js";
import { type Framing, framingFor, readTensor, tensorPath } from "../files/tensor-file.js";
import type { Host } from "../host.js";
import { quoted } from "../terminal/phrases.js";
import { packElements, parseElement, readElementType } from "./elements.js";

/** Memory that an argument points to. */
export interface CallBuffer extends Tensor {
  readonly name: string;
  readonly role: "in" | "out" | "array";
  /** Where it is saved. An `out` without one is printed. */
  readonly destination?: string;
  readonly framing?: Framing;
}

/** An argument as the command line gives it, from which each run gets buffers of its own. */
export type Planned = { readonly value: Argument } | { readonly buffer: CallBuffer } | { readonly fields: Planned[] };

const LIMIT_TEXT = `the memory limit of ${MEMORY_LIMIT / 2 ** 30} GiB`;
const LONGEST_USUAL_HEADER = 2 ** 16;
const KINDS = ["in", "out", "inout", "array", ...Object.keys(ELEMENT_TYPES)];

export async function planArguments(host: Host, texts: readonly string[]): Promise<Planned[]> {
  const open: Planned[][] = [[]];
  let room = MEMORY_LIMIT;
  for (const text of texts.map((each) => each.trim())) {
    const current = open[open.length - 1];
    if (text === "struct") {
      const fields: Planned[] = [];
      current.push({ fields });
      open.push(fields);
    } else if (text !== "end") {
      const name = `argument ${open.map((list) => list.length + Number(list === current)).join(".")}`;
      const planned = await plan(host, text, name, room);
      const size = "buffer" in planned ? planned.buffer.bytes.length : 0;
      checkRoom(size, room, name);
      room -= size;
      current.push(planned);
    } else if (open.length > 1) open.pop();
    else throw new UsageError('"end" has no "struct" before it');
  }
  if (open.length > 1) throw new UsageError('a "struct" has no "end"');
  return open[0];
}

/** The arguments for one call, and the buffers among them with the bytes that it may write to. */
export function instantiate(planned: readonly Planned[], buffers: Map<CallBuffer, Uint8Array>): Argument[] {
  return planned.map((each) => {
    if ("value" in each) return each.value;
    if ("fields" in each) return { struct: instantiate(each.fields, buffers) };
    const { name, role, bytes } = each.buffer;
    if (role === "in") return { array: bytes, name, readOnly: true };
    const array = new Uint8Array(bytes);
    buffers.set(each.buffer, array);
    return { array, name };
  });
}

async function plan(host: Host, text: string, name: string, room: number): Promise<Planned> {
  // The colon after a Windows drive letter, as in `in:C:\a.npy`, is not a separator.
  const [kind, ...parts] = text.split(/(?<!:[a-z](?=:[\\/])):/i);
  if (kind !== "in" && kind !== "inout")
    return asUsage(`${name}, ${quoted(text)}`, () => planLiteral(kind, parts, name));
  const type = parts.length > 1 && isElementType(parts[0]) ? (parts.shift() as ElementType) : undefined;
  if (!parts[0] || parts.length > (kind === "in" ? 1 : 2)) {
    throw new UsageError(`${name}, ${quoted(text)}: expected ${kind}:[TYPE:]FILE${kind === "in" ? "" : "[:FILE]"}`);
  }
  const [from, to = from] = parts;
  const path = tensorPath(from);
  const source = new Source(host, path.file);
  // Unless one tensor is named, all of the file but its header is passed. So one that is too large is refused unread.
  if (path.tensor === undefined) checkRoom(source.storedSize - LONGEST_USUAL_HEADER, room, name);
  const read = await readTensor(source, path.tensor, type);
  if (kind === "in") return { buffer: { ...read.tensor, name: from, role: "in" } };
  const destination = tensorPath(to);
  if (destination.file === path.file && (destination.tensor ?? read.tensorName) !== read.tensorName)
    throw new UsageError(`${name}: writing ${to} would lose the other tensors of that file; name another file`);
  // A file is written back in the format that it has, whatever its name.
  const framing = to === from ? read.framing : framingFor(destination, read.tensor, read);
  return { buffer: { ...read.tensor, name: to, role: "out", destination: destination.file, framing } };
}

function checkRoom(size: number, room: number, name: string): void {
  if (size > room) throw new InputError(`${name}: with this one, the buffers are past ${LIMIT_TEXT}`);
}

function planLiteral(kind: string, parts: readonly string[], name: string): Planned {
  if (parts.length === 0) {
    if (kind === "null") return { value: null };
    if (/^[+-]?(0x[\da-f]+|\d+)$/i.test(kind))
      return { value: parseElement(kind.startsWith("-") ? "i64" : "u64", kind) };
    if (Number.isFinite(Number(kind || Number.NaN)))
      throw new Error(`name its type, as in f32:${kind} or bf16:${kind}`);
    throw new Error(`expected an integer, TYPE:VALUE, a buffer such as in:${kind || "FILE"}, or struct`);
  }
  if (isElementType(kind)) {
    return { value: { [/^[iu]/.test(kind) ? kind : `${kind}Bits`]: parseElement(kind, parts.join(":")) } as Argument };
  }
  if (kind !== "out" && kind !== "array") throw new Error(`unknown kind ${quoted(kind)}${didYouMean(kind, KINDS)}`);
  const [typeName, contents = "", destination] = parts;
  if (parts.length < 2 || parts.length > (kind === "out" ? 3 : 2)) {
    throw new Error(kind === "out" ? "expected out:TYPE:SHAPE[:FILE]" : "expected array:TYPE:VALUE,VALUE…");
  }
  const type = readElementType(typeName);
  if (kind === "array") {
    const values = contents.split(",").map((value) => parseElement(type, value.trim()));
    return { buffer: { name, role: kind, type, shape: [values.length], bytes: packElements(type, values) } };
  }
  if (!/^\d+(x\d+)*$/.test(contents)) throw new Error(`expected a shape such as 100 or 64x64, not ${quoted(contents)}`);
  const shape = contents.split("x").map(Number);
  const size = sizeInBytes(type, shape);
  if (!(size <= MEMORY_LIMIT)) throw new Error(`its ${size} bytes are past ${LIMIT_TEXT}`);
  const tensor = { type, shape, bytes: new Uint8Array(size) };
  if (destination === undefined) return { buffer: { ...tensor, name, role: kind } };
  const path = tensorPath(destination);
  return {
    buffer: { ...tensor, name: destination, role: kind, destination: path.file, framing: framingFor(path, tensor) },
  };
}
