import { reverseBits } from "../bulk/reverse.js";
import { NAN } from "../scalar/constants.js";
import {
  backingOf,
  backings,
  bitsAt,
  checkCallback,
  clampIndex,
  decodeElement,
  elementAt,
  encodeElement,
  lengthOf,
  listOf,
  liveBytes,
  type Numbers,
  setBitsAt,
  store,
  toInteger,
} from "./elements.js";
import { withIndexing } from "./indexing.js";
import { ReadingBase, type Visitor } from "./reading-methods.js";
import { sortAscending } from "./search.js";
import { bytesOf, classOf, editBits, type NewUint8Array, type NewUint16Array, readBits } from "./storage.js";

type Comparator = (a: number, b: number) => number;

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
    const bytes = isBuffer(source) ? viewBuffer(source, byteOffset, length) : allocate(source);
    const backing = { bytes, byteOffset: bytes.byteOffset, isOpenEnded: canResize(source) && length === undefined };
    const array = withIndexing(this, bytes);
    backings.set(this, backing).set(array, backing);
    // biome-ignore lint/correctness/noConstructorReturn: the proxy is the instance
    return array;
  }

  static of(...values: number[]): BFloat16Array {
    // biome-ignore lint/complexity/noThisInStatic: it may be a subclass
    return createFrom(this, values);
  }

  static from(values: Numbers): BFloat16Array;
  static from<T>(
    values: Iterable<T> | ArrayLike<T>,
    map: (value: T, index: number) => number,
    thisArg?: unknown,
  ): BFloat16Array;
  static from(values: Numbers, map?: (value: number, index: number) => number, thisArg?: unknown): BFloat16Array {
    // biome-ignore lint/complexity/noThisInStatic: it may be a subclass
    return createFrom(this, map === undefined ? listOf(values) : Array.from(values, map, thisArg));
  }

  /** Views a buffer, or the memory of a Uint8Array, Buffer or any other view, as bfloat16 values, without copying. */
  static viewOf(memory: ArrayBufferView | ArrayBufferLike): BFloat16Array {
    // biome-ignore lint/complexity/noThisInStatic: it may be a subclass
    const Class = classOfReceiver(this);
    if (isBuffer(memory)) return new Class(memory);
    if (!isBuffer(memory?.buffer))
      throw new TypeError(`Expected a buffer or a view of one, but got ${classOf(memory)}`);
    return new Class(memory.buffer, memory.byteOffset, countElements(memory.byteLength));
  }

  get BYTES_PER_ELEMENT(): number {
    return 2;
  }

  get buffer(): ArrayBufferLike {
    return backingOf(this).bytes.buffer;
  }

  get byteOffset(): number {
    return backingOf(this).bytes.byteOffset;
  }

  get byteLength(): number {
    return 2 * lengthOf(backingOf(this).bytes);
  }

  get length(): number {
    return lengthOf(backingOf(this).bytes);
  }

  /** A copy of the elements' bit patterns. */
  toBits(): NewUint16Array {
    return readBits(liveBytes(this)).slice();
  }

  /** A copy of the array's memory, to be written or sent. `viewOf` reads it back. */
  toBytes(): NewUint8Array {
    return liveBytes(this).slice(0, this.byteLength);
  }

  set(values: ArrayLike<number>, offset = 0): void {
    const start = toInteger(offset);
    if (start < 0) throw new RangeError(`The offset ${offset} is negative`);
    const bytes = liveBytes(this);
    const list = listOf(values);
    if (start + list.length > lengthOf(bytes)) {
      throw new RangeError(`${list.length} values at offset ${offset} do not fit in a length of ${lengthOf(bytes)}`);
    }
    store(list, bytes.subarray(2 * start, 2 * (start + list.length)));
  }

  subarray(begin?: number, end?: number): BFloat16Array {
    const { bytes, byteOffset, isOpenEnded } = backingOf(this);
    const [first, count] = span(bytes, begin, end);
    const Species = speciesOf(this);
    if (isOpenEnded && end === undefined) return new Species(bytes.buffer, byteOffset + 2 * first);
    return new Species(bytes.buffer, byteOffset + 2 * first, count);
  }

  slice(begin?: number, end?: number): BFloat16Array {
    const bytes = liveBytes(this);
    const [first, count] = span(bytes, begin, end);
    const copy = create(speciesOf(this), count);
    liveBytes(copy).set(bytes.subarray(2 * first, 2 * (first + count)));
    return copy;
  }

  fill(value: number, begin?: number, end?: number): this {
    const bytes = liveBytes(this);
    const pattern = encodeElement(value);
    const [first, count] = span(bytes, begin, end);
    editBits(bytes.subarray(2 * first, 2 * (first + count)), (bits) => bits.fill(pattern));
    return this;
  }

  copyWithin(target: number, begin: number, end?: number): this {
    const bytes = liveBytes(this);
    const to = clampIndex(target, lengthOf(bytes));
    const [first, count] = span(bytes, begin, end);
    bytes.copyWithin(2 * to, 2 * first, 2 * (first + Math.min(count, lengthOf(bytes) - to)));
    return this;
  }

  reverse(): this {
    editBits(liveBytes(this), reverseBits);
    return this;
  }

  /** Without a comparator: ascending, with −0 before +0 and NaNs last. */
  sort(compare?: Comparator): this {
    if (compare) checkCallback(compare);
    editBits(
      liveBytes(this),
      compare ? (bits) => bits.sort((a, b) => compare(decodeElement(a), decodeElement(b))) : sortAscending,
    );
    return this;
  }

  toReversed(): BFloat16Array {
    return plainArray(this.toBits()).reverse();
  }

  toSorted(compare?: Comparator): BFloat16Array {
    return plainArray(this.toBits()).sort(compare);
  }

  with(index: number, value: number): BFloat16Array {
    return plainArray(readBits(liveBytes(this)).with(index, encodeElement(value)));
  }

  map(map: Visitor<this, number>, thisArg?: unknown): BFloat16Array {
    const bytes = liveBytes(this);
    checkCallback(map);
    const length = lengthOf(bytes);
    const mapped = create(speciesOf(this), length);
    const out = liveBytes(mapped);
    for (let i = 0; i < length; i++) setBitsAt(out, i, encodeElement(map.call(thisArg, elementAt(bytes, i), i, this)));
    return mapped;
  }

  filter(keep: Visitor<this, unknown>, thisArg?: unknown): BFloat16Array {
    const bytes = liveBytes(this);
    checkCallback(keep);
    const kept = new Uint16Array(lengthOf(bytes));
    let count = 0;
    for (let i = 0; i < kept.length; i++) {
      const value = elementAt(bytes, i);
      kept[count] = value === undefined ? NAN : bitsAt(bytes, i);
      if (keep.call(thisArg, value, i, this)) count++;
    }
    const filtered = create(speciesOf(this), count);
    liveBytes(filtered).set(bytesOf(kept.subarray(0, count)));
    return filtered;
  }
}

type Class = typeof BFloat16Array;

/** A static method may be called on its own, with no class as its receiver. */
function classOfReceiver(receiver: unknown): Class {
  return typeof receiver === "function" ? (receiver as Class) : BFloat16Array;
}

/** The copying methods ignore subclasses. Bundlers would rename the class if its own body named it. */
function plainArray(bits: Uint16Array): BFloat16Array {
  return BFloat16Array.viewOf(bits);
}

function speciesOf(array: BFloat16Array): Class {
  return classOfReceiver((array.constructor as { [Symbol.species]?: unknown } | undefined)?.[Symbol.species]);
}

function create(Class: Class, length: number): BFloat16Array {
  const array = new Class(length);
  if (!backings.has(array) || array.length < length) {
    throw new TypeError(`new ${Class.name}(${length}) must give a BFloat16Array with that many elements`);
  }
  return array;
}

function createFrom(receiver: unknown, values: ArrayLike<number>): BFloat16Array {
  const array = create(classOfReceiver(receiver), values.length);
  store(values, liveBytes(array).subarray(0, 2 * values.length));
  return array;
}

function isBuffer(value: unknown): value is ArrayBufferLike {
  return classOf(value).endsWith("ArrayBuffer");
}

function canResize(source: unknown): boolean {
  const { resizable, growable } = Object(source);
  return resizable === true || growable === true;
}

function viewBuffer(buffer: ArrayBufferLike, byteOffset?: number, length?: number): Uint8Array {
  const bytes = new Uint8Array(buffer, byteOffset, length === undefined ? undefined : 2 * toInteger(length));
  if (!canResize(buffer)) countElements(bytes.length);
  return bytes;
}

function allocate(source: number | Numbers): Uint8Array {
  if (typeof source !== "object" || source === null) return bytesOf(new Uint16Array(source));
  const values = listOf(source);
  const bytes = new Uint8Array(2 * values.length);
  store(values, bytes);
  return bytes;
}

function countElements(byteLength: number): number {
  if (byteLength % 2 !== 0) throw new RangeError(`${byteLength} bytes are not a whole number of bfloat16 values`);
  return byteLength / 2;
}

/** The first index and the count of the elements from `begin` to before `end`. */
function span(bytes: Uint8Array, begin?: number, end?: number): [first: number, count: number] {
  const length = lengthOf(bytes);
  const first = clampIndex(begin, length);
  return [first, Math.max((end === undefined ? length : clampIndex(end, length)) - first, 0)];
}
