// NumPy's .npy format: https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html
import { InputError } from "@bfsim/state";
import { ELEMENT_TYPES, type ElementType, sizeInBytes, type Tensor } from "./tensor.js";

const MAGIC = Buffer.from("\x93NUMPY", "latin1");

export function isNpy(bytes: Buffer): boolean {
  return bytes.subarray(0, MAGIC.length).equals(MAGIC);
}

/** Refuses whatever a kernel would misread: another byte order, Fortran order, or a type that it cannot mean. */
export function parseNpy(file: Buffer, name: string): Tensor {
  const refuse = (why: string): never => {
    throw new InputError(`${name}: ${why}`);
  };
  if (!isNpy(file))
    refuse(file.toString("latin1", 0, 2) === "PK" ? "an .npz archive; use numpy.save" : "not an .npy file");
  if (file.length < 12) refuse("it ends within its header");
  const version = file[6];
  if (version < 1 || version > 3) refuse(`version ${version} of the .npy format is not known`);
  const [from, size] = version === 1 ? [10, file.readUInt16LE(8)] : [12, file.readUInt32LE(8)];
  if (from + size > file.length) refuse("it ends within its header");
  const header = file.toString("latin1", from, from + Math.min(size, 1 << 16));
  const field = (key: string, value: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(header)?.[1];

  const descr = field("descr", `['"]([^'"]*)['"]`) ?? refuse("it has a structured dtype or none; save a plain array");
  const order = field("fortran_order", "(True|False)") ?? refuse("its header has no fortran_order");
  const lengths = field("shape", "\\(([\\dL,\\s]*)\\)") ?? refuse("its header has no shape");
  const shape = (lengths.match(/\d+/g) ?? []).map(Number);
  const type =
    typeOf(descr) ?? refuse(`its dtype is ${descr}; convert it with astype to bfloat16, float32 or integers`);
  if (descr.startsWith(">") && ELEMENT_TYPES[type].bytes > 1)
    refuse(`it is big-endian; convert it with astype("<${descr.slice(1)}")`);
  if (order === "True" && shape.filter((length) => length > 1).length > 1) {
    refuse("it is in Fortran order; save numpy.ascontiguousarray of it");
  }
  const bytes = file.subarray(from + size);
  const expected = sizeInBytes(type, shape);
  if (bytes.length !== expected)
    refuse(`its shape (${shape.join(", ")}) needs ${expected} bytes, but it has ${bytes.length}`);
  return { type, shape, bytes, descr };
}

function typeOf(descr: string): ElementType | undefined {
  const code = descr.replace(/^[<>|=]/, "");
  // ml_dtypes saves its bfloat16 as two opaque bytes.
  if (code === "V2" || code === "bfloat16") return "bf16";
  const types = Object.keys(ELEMENT_TYPES) as ElementType[];
  return types.findLast((type) => ELEMENT_TYPES[type].descr.slice(1) === code);
}

export function npyHeader({ type, shape, descr = ELEMENT_TYPES[type].descr }: Tensor): Uint8Array {
  const lengths = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${lengths}), }`;
  // The data starts at a multiple of 64 bytes, after a line end.
  const size = Math.ceil((10 + fields.length + 1) / 64) * 64 - 10;
  return Buffer.concat([MAGIC, Buffer.of(1, 0, size & 0xff, size >> 8), Buffer.from(`${fields.padEnd(size - 1)}\n`)]);
}
