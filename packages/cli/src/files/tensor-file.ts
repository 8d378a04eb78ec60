import { InputError, MEMORY_LIMIT } from "@bfsim/state";
import { isNpy, npyHeader, parseNpy } from "./npy.js";
import { isSafetensors, parseSafetensors, safetensorsHeader } from "./safetensors.js";
import type { Source } from "./source.js";
import { ELEMENT_TYPES, type ElementType, type Tensor } from "./tensor.js";

/** Puts a file's header, and anything else that it holds, around the bytes of a tensor. */
export type Framing = (bytes: Uint8Array) => Uint8Array[];

export interface TensorPath {
  readonly file: string;
  /** What follows a `#`, in a safetensors file. */
  readonly tensor?: string;
}

const NPY = /\.npy(\.gz)?$/i;
const SAFETENSORS = /\.safetensors(\.gz)?$/i;
/** All of a file with this suffix is data, even if it starts as another format does. */
const RAW = /\.raw(\.gz)?$/i;
const OTHER_SUFFIX =
  /\.(npz|pt|pth|ckpt|pkl|pickle|gguf|h5|hdf5|onnx|tflite|mat|parquet|arrow|zip|tar|xz|zst|bz2|csv|tsv|json)(\.gz)?$/i;
const OTHER_FORMATS: readonly (readonly [start: string, name: string])[] = [
  ["PK\x03\x04", "an .npz archive, or a PyTorch or zip file"],
  ["\x80\x02\x8a\x0a\x6c\xfc", "a PyTorch file"],
  ["GGUF", "a GGUF file"],
  ["\x89HDF", "an HDF5 file"],
  ["MATLAB ", "a MATLAB file"],
  ["PAR1", "a Parquet file"],
  ["ARROW1", "an Arrow file"],
  ["\xfd7zXZ", "an xz file"],
  ["\x28\xb5\x2f\xfd", "a Zstandard file"],
  ["\x1f\x8b\x08\x00", "a gzip file without the suffix .gz"],
  ["\x1f\x8b\x08\x08", "a gzip file without the suffix .gz"],
  ["version https://git-lfs", "a Git LFS pointer"],
];

export function tensorPath(text: string): TensorPath {
  const [, file = text, tensor] = /^(.*?\.safetensors(?:\.gz)?)#(.*)$/is.exec(text) ?? [];
  return { file, tensor };
}

function otherFormat(bytes: Buffer, file: string): string | undefined {
  const head = bytes.toString("latin1", 0, 32);
  const suffix = OTHER_SUFFIX.exec(file)?.[1];
  return OTHER_FORMATS.find(([start]) => head.startsWith(start))?.[1] ?? (suffix && `a .${suffix} file`);
}

/** How a tensor is written: in the format that the file's name has, or else as it was read, or else raw. */
export function framingFor({ file, tensor: name }: TensorPath, tensor: Tensor, read?: ReadTensor): Framing {
  if (NPY.test(file)) return (bytes) => [npyHeader(tensor), bytes];
  if (SAFETENSORS.test(file)) {
    if (read?.tensorName !== undefined && (name ?? read.tensorName) === read.tensorName) return read.framing;
    return (bytes) => [safetensorsHeader(tensor, name ?? "tensor"), bytes];
  }
  const suffix = OTHER_SUFFIX.exec(file)?.[1];
  if (suffix) throw new InputError(`cannot write ${file}: .${suffix} is not written; use .npy, .safetensors or .raw`);
  return read && !/\.(raw|bin)(\.gz)?$/i.test(file) ? read.framing : (bytes) => [bytes];
}

export interface ReadTensor {
  readonly tensor: Tensor;
  /** Writes it back as it was, with any other tensors of its file. */
  readonly framing: Framing;
  readonly tensorName?: string;
}

export async function readTensor(
  source: Source,
  wanted: string | undefined,
  type: ElementType | undefined,
): Promise<ReadTensor> {
  const { name } = source;
  const file = await source.bytes({ raw: !/\.gz$/i.test(name), limit: MEMORY_LIMIT });
  if (SAFETENSORS.test(name) || (isSafetensors(file) && !RAW.test(name))) {
    const { tensor, before, after, name: tensorName } = parseSafetensors(file, name, wanted);
    return { tensor: typed(tensor, type, name), framing: (bytes) => [before, bytes, after], tensorName };
  }
  if (isNpy(file) || NPY.test(name)) {
    const tensor = parseNpy(file, name);
    if (tensor.type === "f64" && !type) {
      throw new InputError(
        `${name} holds float64, NumPy's default; convert it with astype, or if that is meant, name the type f64`,
      );
    }
    return { tensor: typed(tensor, type, name), framing: (bytes) => [npyHeader(tensor), bytes] };
  }
  const other = RAW.test(name) ? undefined : otherFormat(file, name);
  if (other)
    throw new InputError(`${name}: ${other}; use numpy.save or safetensors, or name it .raw if its bytes are the data`);
  const length = file.length / ELEMENT_TYPES[type ?? "u8"].bytes;
  if (!Number.isInteger(length))
    throw new InputError(`${name}: its ${file.length} bytes are no whole number of ${type} elements`);
  return { tensor: { type: type ?? "u8", shape: [length], bytes: file }, framing: (bytes) => [bytes] };
}

function typed(tensor: Tensor, type: ElementType | undefined, name: string): Tensor {
  if (!type || type === tensor.type || (type === "bf16" && /^.16$/.test(tensor.type)))
    return { ...tensor, type: type ?? tensor.type };
  throw new InputError(`${name} holds ${tensor.type}, not ${type}; nothing is converted, so use astype`);
}
