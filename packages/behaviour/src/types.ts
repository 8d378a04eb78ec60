export type SignedType = "i8" | "i16" | "i32" | "i64" | "i128";
export type UnsignedType = "u8" | "u16" | "u32" | "u64" | "u128";
/** An integer type: `i` for signed or `u` for unsigned, and then its bits. */
export type IntegerType = SignedType | UnsignedType;
/**
 * A floating-point type. `bf16` is BFloat16, and `f16` is IEEE binary16. FPMR says which of the two 8-bit formats an
 * `fp8` value is in.
 */
export type FloatType = "fp8" | "bf16" | "f16" | "f32" | "f64";
/** The type of a lane. `bool` is a truth value, such as an element of a predicate. */
export type Type = IntegerType | FloatType | "bool";

/**
 * A value as an operation sees it. An integer is a bigint, negative only if its type is signed. A floating-point
 * value is its bit pattern: a bigint for `f64`, and otherwise a number.
 */
export type Value = bigint | number | boolean;

const BYTES: Readonly<Record<Type, number>> = {
  bool: 1,
  i8: 1,
  i16: 2,
  i32: 4,
  i64: 8,
  i128: 16,
  u8: 1,
  u16: 2,
  u32: 4,
  u64: 8,
  u128: 16,
  fp8: 1,
  bf16: 2,
  f16: 2,
  f32: 4,
  f64: 8,
};

const SIGNED: readonly SignedType[] = ["i8", "i16", "i32", "i64", "i128"];
const UNSIGNED: readonly UnsignedType[] = ["u8", "u16", "u32", "u64", "u128"];
const FLOAT: readonly FloatType[] = ["fp8", "f16", "f32", "f64"];

/** A type, or a number of bytes. */
export type Size = Type | number;

/** The bytes in one value of a type. A number is given back as it is. */
export function bytesOf(size: Size): number {
  return typeof size === "number" ? size : BYTES[size];
}

/** The bits in one value of a type, or in a number of bytes. */
export function bitsOf(size: Size): number {
  return 8 * bytesOf(size);
}

function ofSize<Chosen extends Type>(types: readonly Chosen[], size: Size): Chosen {
  const bytes = bytesOf(size);
  const type = types[31 - Math.clz32(bytes)];
  if (!type || BYTES[type] !== bytes) throw new Error(`none of ${types.join(", ")} has ${bytes} bytes`);
  return type;
}

/** The signed integer type of this size. */
export function signed(size: Size): SignedType {
  return ofSize(SIGNED, size);
}

/** The unsigned integer type of this size. */
export function unsigned(size: Size): UnsignedType {
  return ofSize(UNSIGNED, size);
}

/** The floating-point type of this size. For two bytes that is binary16. */
export function float(size: Size): FloatType {
  return ofSize(FLOAT, size);
}

/** Whether this is one of the signed integer types, `i8` to `i128`. */
export function isSigned(type: Type): type is SignedType {
  return type[0] === "i";
}

export function isInteger(type: Type): type is IntegerType {
  return type[0] === "i" || type[0] === "u";
}

/** Whether this is one of the floating-point types. */
export function isFloat(type: Type): type is FloatType {
  return type[0] === "f" || type === "bf16";
}

/** The type of the same kind with `factor` times the size, such as 2 or 1 / 2. */
export function resized(type: Type, factor: number): Type {
  return (isFloat(type) ? float : isSigned(type) ? signed : unsigned)(bytesOf(type) * factor);
}

/** The value of a type that has the low bits of this integer. */
export function valueFromBits(type: Type, bits: bigint): Value {
  if (type === "bool") return bits !== 0n;
  if (isSigned(type)) return BigInt.asIntN(bitsOf(type), bits);
  const pattern = BigInt.asUintN(bitsOf(type), bits);
  return isInteger(type) || type === "f64" ? pattern : Number(pattern);
}

export function zeroOf(type: Type): Value {
  return type === "bool" ? false : isInteger(type) || type === "f64" ? 0n : 0;
}
