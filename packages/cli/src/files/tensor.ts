/** The types of a buffer's elements. NumPy has no BFloat16, so its patterns are written as uint16. */
export const ELEMENT_TYPES = {
  bf16: { bytes: 2, descr: "<u2" },
  f32: { bytes: 4, descr: "<f4" },
  f64: { bytes: 8, descr: "<f8" },
  i8: { bytes: 1, descr: "|i1" },
  u8: { bytes: 1, descr: "|u1" },
  i16: { bytes: 2, descr: "<i2" },
  u16: { bytes: 2, descr: "<u2" },
  i32: { bytes: 4, descr: "<i4" },
  u32: { bytes: 4, descr: "<u4" },
  i64: { bytes: 8, descr: "<i8" },
  u64: { bytes: 8, descr: "<u8" },
} as const;

export type ElementType = keyof typeof ELEMENT_TYPES;

/** Little-endian elements in C order. */
export interface Tensor {
  readonly type: ElementType;
  readonly shape: readonly number[];
  readonly bytes: Uint8Array;
  /** The dtype of the file that it came from, which is kept when it is written back. */
  readonly descr?: string;
}

export function isElementType(name: string): name is ElementType {
  return Object.hasOwn(ELEMENT_TYPES, name);
}

export function sizeInBytes(type: ElementType, shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, ELEMENT_TYPES[type].bytes);
}
