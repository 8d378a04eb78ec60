// The safetensors format: the length of a header in 8 bytes, that header in JSON, and then the tensors' bytes.
import { didYouMean, InputError } from "@bfsim/state";
import { ELEMENT_TYPES, type ElementType, sizeInBytes, type Tensor } from "./tensor.js";

const LENGTH_BYTES = 8;
const LONGEST_HEADER = 100_000_000;
const LISTED_NAMES = 8;

/** One tensor of a file, and the bytes around it. */
export interface TensorInFile {
  readonly tensor: Tensor;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  readonly name: string;
}

/** Looks only at the start of the header, so that a file that is cut short is not taken for raw data. */
export function isSafetensors(file: Buffer): boolean {
  const opens = /^\{\s*["}]/.test(file.toString("latin1", LENGTH_BYTES, 64));
  return opens && file.readBigUInt64LE() >= 2 && file.readBigUInt64LE() <= LONGEST_HEADER;
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

/** `wanted` may be left out if the file has one tensor. */
export function parseSafetensors(file: Buffer, fileName: string, wanted: string | undefined): TensorInFile {
  const refuse = (why: string): never => {
    throw new InputError(`${fileName}: ${why}`);
  };
  if (!isSafetensors(file)) refuse("not a safetensors file");
  const dataStart = LENGTH_BYTES + Number(file.readBigUInt64LE());
  if (dataStart > file.length) refuse("it ends within its header");
  let header: Record<string, { dtype?: unknown; shape?: unknown; data_offsets?: unknown } | null> = {};
  try {
    header = JSON.parse(file.toString("utf8", LENGTH_BYTES, dataStart));
  } catch {
    refuse("its header is not valid JSON");
  }
  const names = Object.keys(header).filter((key) => key !== "__metadata__");
  if (names.length === 0) refuse("it has no tensor");
  const listed = `it has ${names.slice(0, LISTED_NAMES).join(", ")}${names.length > LISTED_NAMES ? " and more" : ""}`;
  if (wanted === undefined && names.length > 1) refuse(`name a tensor, as in ${fileName}#${names[0]}; ${listed}`);
  const name = wanted ?? names[0];
  if (!names.includes(name)) refuse(`there is no tensor "${name}"${didYouMean(name, names) || `; ${listed}`}`);

  const { dtype, shape, data_offsets: offsets } = header[name] ?? {};
  if (
    !Array.isArray(shape) ||
    !Array.isArray(offsets) ||
    offsets.length !== 2 ||
    ![...shape, ...offsets].every(isCount)
  )
    return refuse(`"${name}" has no valid shape and data_offsets`);
  const type =
    (Object.keys(ELEMENT_TYPES) as ElementType[]).find((each) => each.toUpperCase() === dtype) ??
    refuse(`"${name}" has the dtype ${JSON.stringify(dtype)}; convert it to bfloat16, float32 or integers`);
  const [start, end] = offsets.map((offset) => dataStart + offset);
  const size = sizeInBytes(type, shape);
  if (end - start !== size) refuse(`the shape of "${name}" needs ${size} bytes, but it has ${end - start}`);
  if (end > file.length) refuse(`it ends before the data of "${name}" does`);
  const tensor = { type, shape, bytes: file.subarray(start, end) };
  return { tensor, before: file.subarray(0, start), after: file.subarray(end), name };
}

/** The header of a file with this one tensor. */
export function safetensorsHeader({ type, shape, bytes }: Tensor, name: string): Uint8Array {
  const json = JSON.stringify({ [name]: { dtype: type.toUpperCase(), shape, data_offsets: [0, bytes.length] } });
  // Spaces pad it, so that the data is aligned.
  const header = Buffer.alloc(LENGTH_BYTES + 8 * Math.ceil(Buffer.byteLength(json) / 8), " ");
  header.writeBigUInt64LE(BigInt(header.length - LENGTH_BYTES));
  header.write(json, LENGTH_BYTES);
  return header;
}
