import type { LaneFormat } from "@bfsim/state";

export const SIZE_BYTES = { b: 1, h: 2, s: 4, d: 8 } as const;
export type Size = keyof typeof SIZE_BYTES;

/** A lane's pattern. Only one of 64 bits is a bigint. */
export type Bits = number | bigint;

/** What lanes of each size are shown as where nothing gives their type. `fp8` shows as bits. */
export const PLAIN_FORMATS = { b: "fp8", h: "bf16", s: "f32", d: "u64" } as const;

/** The types that a buffer or a starting value can name. */
export const NAMED_FORMATS = [
  "bf16",
  "f16",
  "f32",
  "f64",
  "i8",
  "i16",
  "i32",
  "i64",
  "u8",
  "u16",
  "u32",
  "u64",
] as const;

export function sizeOf(format: LaneFormat): Size {
  return format.endsWith("8") ? "b" : format.endsWith("16") ? "h" : format.endsWith("32") ? "s" : "d";
}

export function bytesOf(format: LaneFormat): number {
  return SIZE_BYTES[sizeOf(format)];
}

/** The type that the end of a name such as `z0.h` or `z0.i32` stands for. */
export function formatOfName(name: string): LaneFormat | undefined {
  const suffix = name.split(".")[1];
  return Object.hasOwn(PLAIN_FORMATS, suffix)
    ? PLAIN_FORMATS[suffix as Size]
    : NAMED_FORMATS.find((each) => each === suffix);
}

/** `z0.h`, `z0.i32` or `p0.s`, as a state takes it. A predicate has only a size. */
export function typedName(register: string, format: LaneFormat): string {
  const size = sizeOf(format);
  return `${register}.${register[0] === "p" || format === PLAIN_FORMATS[size] ? size : format}`;
}

export function splitBytes(bytes: Uint8Array, size: Size): Bits[] {
  const Lanes = { b: Uint8Array, h: Uint16Array, s: Uint32Array, d: BigUint64Array }[size];
  return [...new Lanes(bytes.slice().buffer, 0, Math.floor(bytes.length / SIZE_BYTES[size]))];
}
