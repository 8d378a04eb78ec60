import { isNaNBits } from "../scalar/classification.js";
import { totalOrder } from "../scalar/comparison.js";
import { toNumber } from "../scalar/conversion.js";
import { encodeElement, withIndexing } from "./indexing.js";
import { ReadingBase, type Visitor } from "./reading-methods.js";
import { bytesOf, classOf, editBits, readBits } from "./storage.js";

type Numbers = Iterable<number> | ArrayLike<number>;
type Comparator = (a: number, b: number) => number;

// Private fields cannot be reached through a proxy.
const views = /* @__PURE__ */ new WeakMap<object, DataView>();

/**
 * A typed array of bfloat16 values. Its elements read and write as numbers, rounded to nearest-even. Methods that only
 * move elements keep their bits, a NaN's included. Unlike a native array it may start at an odd byte offset.
 */
export class BFloat16Array extends ReadingBase {
  [index: number]: number;

  static readonly BYTES_PER_ELEMENT: number = 2;

  constructor(lengthOrValues?: number | Numbers);
  constructor(buffer: ArrayBufferLike, byteOffset?: number, length?: number);
  constructor(source: number | Numbers | ArrayBufferLike = 0, byteOffset?: number, length?: number) {
    super();
    const view = classOf(source).endsWith("ArrayBuffer")
      ? viewBuffer(source as ArrayBufferLike, byteOffset, length)
      : new DataView((typeof source === "object" ? encode(source as Numbers) : new Uint16Array(source)).buffer);
    const array = withIndexing(this, view);
    views.set(array, view);
    // biome-ignore lint/correctness/noConstructorReturn: the proxy is the instance
    return array;
  }

  static of(...values: number[]): BFloat16Array {
    return new BFloat16Array(values);
  }

  static from(values: Numbers): BFloat16Array;
  static from<T>(
    values: Iterable<T> | ArrayLike<T>,
    map: (value: T, index: number) => number,
    thisArg?: unknown,
  ): BFloat16Array;
  static from(values: Numbers, map?: (value: number, index: number) => number, thisArg?: unknown): BFloat16Array {
    return new BFloat16Array(map === undefined ? Array.from(values) : Array.from(values, map, thisArg));
  }

  /** Views the memory of a Uint16Array, Uint8Array, Buffer or DataView as bfloat16 values, without copying. */
  static viewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): BFloat16Array {
    return new BFloat16Array(buffer, byteOffset, countElements(byteLength));
  }

  get BYTES_PER_ELEMENT(): number {
    return 2;
  }

  get buffer(): ArrayBufferLike {
    return dataOf(this).buffer;
  }

  get byteOffset(): number {
    return dataOf(this).byteOffset;
  }

  get byteLength(): number {
    return dataOf(this).byteLength;
  }

  get length(): number {
    return dataOf(this).byteLength / 2;
  }

  get [Symbol.toStringTag](): string {
    return "BFloat16Array";
  }

  /** A copy of the elements' bit patterns. */
  toBits(): Uint16Array {
    return readBits(this).slice();
  }

  set(values: ArrayLike<number>, offset = 0): void {
    const start = Math.trunc(offset) || 0;
    if (start < 0 || start + values.length > this.length) {
      throw new RangeError(`${values.length} values at offset ${offset} do not fit in a length of ${this.length}`);
    }
    bytesOf(this).set(bytesOf(encode(values)), 2 * start);
  }

  subarray(begin = 0, end: number = this.length): BFloat16Array {
    const first = clampIndex(begin, this.length);
    return new BFloat16Array(
      this.buffer,
      this.byteOffset + 2 * first,
      Math.max(clampIndex(end, this.length) - first, 0),
    );
  }

  slice(begin?: number, end?: number): BFloat16Array {
    return new BFloat16Array(this.subarray(begin, end));
  }

  fill(value: number, begin?: number, end?: number): this {
    editBits(this.subarray(begin, end), (bits) => bits.fill(encodeElement(value)));
    return this;
  }

  copyWithin(target: number, begin: number, end?: number): this {
    editBits(this, (bits) => bits.copyWithin(target, begin, end));
    return this;
  }

  reverse(): this {
    editBits(this, (bits) => bits.reverse());
    return this;
  }

  /** Without a comparator: ascending, with −0 before +0 and NaNs last. */
  sort(compare?: Comparator): this {
    editBits(this, (bits) => bits.sort(compare ? (a, b) => compare(toNumber(a), toNumber(b)) : ascending));
    return this;
  }

  toReversed(): BFloat16Array {
    return this.slice().reverse();
  }

  toSorted(compare?: Comparator): BFloat16Array {
    return this.slice().sort(compare);
  }

  with(index: number, value: number): BFloat16Array {
    return BFloat16Array.viewOf(readBits(this).with(index, encodeElement(value)));
  }

  map(map: Visitor<this, number>, thisArg?: unknown): BFloat16Array {
    return BFloat16Array.from(this, (value, index) => map.call(thisArg, value, index, this));
  }

  filter(keep: Visitor<this, unknown>, thisArg?: unknown): BFloat16Array {
    return BFloat16Array.viewOf(
      readBits(this).filter((bits, index) => keep.call(thisArg, toNumber(bits), index, this)),
    );
  }
}

function dataOf(array: BFloat16Array): DataView {
  const view = views.get(array);
  if (view === undefined) throw new TypeError("The receiver is not a BFloat16Array");
  return view;
}

function viewBuffer(buffer: ArrayBufferLike, byteOffset?: number, length?: number): DataView {
  const { byteLength } = new DataView(buffer, byteOffset, length === undefined ? undefined : 2 * Math.trunc(length));
  // A fixed length, even on a buffer that can grow.
  return new DataView(buffer, byteOffset, 2 * countElements(byteLength));
}

function countElements(byteLength: number): number {
  if (byteLength % 2 !== 0) throw new RangeError(`${byteLength} bytes are not a whole number of bfloat16 values`);
  return byteLength / 2;
}

/** New patterns for some numbers. */
function encode(values: Numbers): Uint16Array {
  if (classOf(values) === "BFloat16Array") return (values as BFloat16Array).toBits();
  return Uint16Array.from(values as ArrayLike<number>, encodeElement);
}

function clampIndex(index: number, length: number): number {
  const whole = Math.trunc(index) || 0;
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

function ascending(a: number, b: number): number {
  return Number(isNaNBits(a)) - Number(isNaNBits(b)) || totalOrder(a, b);
}
