import { BFLOAT16, fromNumber } from "@bfsim/bfloat16/softfloat";
import { didYouMean, InputError } from "@bfsim/state";

/** A typed array, a `DataView` or a `BFloat16Array`. */
export type Bytes = Pick<ArrayBufferView, "buffer" | "byteOffset" | "byteLength">;

type IntegerType = `${"i" | "u"}${8 | 16 | 32 | 64}`;
type OneOf<Key extends string, Value> = Key extends string ? { readonly [key in Key]: Value } : never;

/** A number or bigint is a 64-bit integer, and `null` a null pointer. An array or a struct is passed by pointer. */
export type Argument =
  | number
  | bigint
  | null
  | Bytes
  | OneOf<IntegerType | "bf16Bits" | "f32Bits" | "f64Bits", number | bigint>
  | OneOf<"bf16" | "f32" | "f64", number>
  | { readonly array: Bytes; readonly name?: string; readonly readOnly?: boolean; readonly slack?: number }
  | { readonly struct: readonly Argument[] | { readonly [field: string]: Argument }; readonly name?: string };

/** Memory that a pointer leads to. It has an address once all of them have been placed. */
export interface Pointee {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly readOnly: boolean;
  /** How many bytes past its end may be read, as zeros. */
  readonly slack?: number;
  /** For a struct: what goes into its bytes. */
  readonly fields?: readonly (readonly [offset: number, value: Scalar])[];
  address: bigint;
}

/** What goes into one register, stack slot or field. */
export interface Scalar {
  readonly size: number;
  readonly isFloat: boolean;
  readonly bits: bigint | Pointee;
}

const FLOATS = new Map<string, readonly [size: number, toBits: (value: number) => number | bigint]>([
  ["bf16", [2, (value) => fromNumber(BFLOAT16, value)]],
  ["f32", [4, (value) => new Uint32Array(Float32Array.of(value).buffer)[0]]],
  ["f64", [8, (value) => new BigUint64Array(Float64Array.of(value).buffer)[0]]],
]);
const INTEGERS = ["i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"];
const KINDS = [...INTEGERS, ...[...FLOATS.keys()].flatMap((type) => [type, `${type}Bits`]), "array", "struct"];
const DEEPEST_STRUCT = 32;
const MOST_SLACK = 2 ** 24;

export function bitsOf({ bits }: Scalar): bigint {
  return typeof bits === "bigint" ? bits : bits.address;
}

function isBytes(value: unknown): value is Bytes {
  const { buffer, byteOffset, byteLength } = Object(value) as Partial<Bytes>;
  return typeof buffer === "object" && typeof byteOffset === "number" && typeof byteLength === "number";
}

function integer(value: unknown, bits: number, name: string): bigint {
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    const advice = Number.isInteger(value)
      ? "is too large to be exact; use a bigint"
      : `is no integer; write { f32: ${value} }, { f64: … } or { bf16: … }`;
    throw new InputError(`${name}: ${value} ${advice}`);
  }
  if (typeof value !== "number" && typeof value !== "bigint")
    throw new InputError(`${name}: expected an integer, not ${typeof value}`);
  const exact = BigInt(value);
  if (exact !== BigInt.asIntN(bits, exact) && exact !== BigInt.asUintN(bits, exact))
    throw new InputError(`${name}: ${value} does not fit in ${bits} bits`);
  return exact;
}

/** Checks arguments, and collects the memory that they point to. */
export class ArgumentReader {
  readonly pointees: Pointee[] = [];

  read(argument: unknown, name: string, depth = 0): Scalar {
    if (typeof argument === "number" || typeof argument === "bigint" || argument === null)
      return { size: 8, isFloat: false, bits: integer(argument ?? 0, 64, name) };
    if (isBytes(argument)) return this.#array(argument, name, false);
    if (typeof argument !== "object" || Array.isArray(argument)) {
      const found = Array.isArray(argument) ? "a plain array" : typeof argument;
      throw new InputError(
        `${name}: expected an integer, a typed array or an object such as { f32: 1.5 }, not ${found}`,
      );
    }
    const {
      name: ownName = name,
      readOnly = false,
      slack = 0,
      ...rest
    } = argument as { name?: string; readOnly?: boolean; slack?: number };
    const entries = Object.entries<unknown>(rest);
    const [kind = "", value] = entries.find(([key]) => !KINDS.includes(key)) ?? entries[0] ?? [];
    if (entries.length !== 1 || !KINDS.includes(kind)) {
      const hint = KINDS.includes(kind) ? "" : didYouMean(kind, [...KINDS, "name", "readOnly", "slack"]);
      throw new InputError(
        `${name}: expected one of the keys ${KINDS.join(", ")}, not { ${Object.keys(rest).join(", ")} }${hint}`,
      );
    }
    if (slack !== 0 && kind !== "array") throw new InputError(`${name}: only an array can have slack`);
    if (kind === "struct") return this.#struct(value, ownName, depth);
    if (kind === "array") return this.#array(value, ownName, readOnly, slack);
    const float = FLOATS.get(kind.replace("Bits", ""));
    if (!float) {
      const bits = Number(kind.slice(1));
      const extend = kind.startsWith("i") ? BigInt.asIntN : BigInt.asUintN;
      return { size: bits / 8, isFloat: false, bits: extend(bits, integer(value, bits, name)) };
    }
    const [size, toBits] = float;
    if (kind.endsWith("Bits"))
      return { size, isFloat: true, bits: BigInt.asUintN(8 * size, integer(value, 8 * size, name)) };
    if (typeof value !== "number") throw new InputError(`${name}: expected a number for ${kind}, not ${typeof value}`);
    return { size, isFloat: true, bits: BigInt(toBits(value)) };
  }

  #array(array: unknown, name: string, readOnly: boolean, slack = 0): Scalar {
    if (!isBytes(array)) throw new InputError(`${name}: "array" takes a typed array`);
    if (!Number.isInteger(slack) || slack < 0 || slack > MOST_SLACK)
      throw new InputError(`${name}: slack is a number of bytes up to ${MOST_SLACK}, not ${slack}`);
    return this.#pointer({
      name,
      bytes: new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
      readOnly,
      slack,
      address: 0n,
    });
  }

  /** As in C, each field is aligned to its size, and the whole to its largest field. */
  #struct(members: unknown, name: string, depth: number): Scalar {
    if (typeof members !== "object" || !members)
      throw new InputError(`${name}: "struct" takes an object or an array of fields`);
    if (depth >= DEEPEST_STRUCT) throw new InputError(`${name}: structs nest more than ${DEEPEST_STRUCT} deep`);
    const keys = Object.keys(members);
    if (!Array.isArray(members)) {
      if (isBytes(members) || Symbol.iterator in members)
        throw new InputError(`${name}: "struct" takes a plain object or a plain array of fields`);
      // JavaScript lists such keys first, and in rising order, however they were written.
      const number = keys.find((key) => /^(?:0|[1-9]\d*)$/.test(key));
      if (number !== undefined && keys.length > 1)
        throw new InputError(
          `${name}: a field named "${number}" loses its place, since JavaScript sorts keys that are numbers; rename it, or list the fields in an array`,
        );
    } else if (keys.length !== members.length)
      throw new InputError(`${name}: the list of fields has a gap; write null or 0 there`);
    let [end, alignment] = [0, 1];
    const fields = Object.entries(members).map(([key, member]) => {
      const value = this.read(member, Array.isArray(members) ? `${name}[${key}]` : `${name}.${key}`, depth + 1);
      const offset = Math.ceil(end / value.size) * value.size;
      [end, alignment] = [offset + value.size, Math.max(alignment, value.size)];
      return [offset, value] as const;
    });
    const bytes = new Uint8Array(Math.ceil(end / alignment) * alignment);
    return this.#pointer({ name, bytes, readOnly: false, fields, address: 0n });
  }

  #pointer(pointee: Pointee): Scalar {
    this.pointees.push(pointee);
    return { size: 8, isFloat: false, bits: pointee };
  }
}
