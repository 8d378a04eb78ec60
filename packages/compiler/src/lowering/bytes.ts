// Moving data is done by saying where each byte comes from, so that a chain of permutes becomes one shuffle.
import { combine } from "@bfsim/simd";
import { bytes, type Node, shuffle, splat, v128 } from "@bfsim/wasm";

export interface ByteOfVector {
  readonly vector: Node;
  readonly at: number;
}

export const ZERO: ByteOfVector = { vector: splat(0), at: 0 };

/** `undefined` is a byte whose value does not matter. */
export type Byte = ByteOfVector | undefined;

export function bytesOfVector(vector: Node, count = 16, first = 0): ByteOfVector[] {
  const all = [];
  for (let at = first; at < first + count; at++) all.push({ vector, at });
  return all;
}

export function repeated<Item>(item: Item, count: number): Item[] {
  return new Array<Item>(count).fill(item);
}

export function byteMask(isSet: (byte: number) => boolean): Node {
  const values = [];
  for (let byte = 0; byte < 16; byte++) values.push(isSet(byte) ? 0xff : 0);
  return bytes(values);
}

/** A constant vector of lanes of `size` bytes. */
export function constantLanes(values: readonly bigint[], size: number): Node {
  const byteAt = (at: number): number =>
    Number(((values[Math.floor(at / size)] ?? 0n) >> BigInt(8 * (at % size))) & 0xffn);
  return bytes(Array.from({ length: 16 }, (_, at) => byteAt(at)));
}

export function splatConstant(value: bigint, size: number): Node {
  if (size <= 4) return splat(Number(BigInt.asUintN(8 * size, value)) * (0xffff_ffff / (2 ** (8 * size) - 1)));
  return constantLanes(repeated(value, 16 / size), size);
}

/** Vectors that are known to be zero from some byte up. */
export const zeroFrom = new WeakMap<Node, number>();

/** The vector that has these bytes, of which there are at most 16. */
export function assemble(wanted: readonly Byte[]): Node {
  const sources: Node[] = [];
  for (const byte of wanted) if (byte && byte !== ZERO && !sources.includes(byte.vector)) sources.push(byte.vector);
  if (sources.length === 0) return ZERO.vector;
  const firstZero = wanted.indexOf(ZERO);
  const isInPlace = wanted.every((byte, at) => !byte || byte === ZERO || byte.at === at);
  if (sources.length === 1 && isInPlace) {
    const [source] = sources;
    if (firstZero < 0 || firstZero >= (zeroFrom.get(source) ?? 16)) return source;
    return v128.and(
      source,
      byteMask((at) => wanted[at] !== ZERO),
    );
  }
  if (sources.length <= 2 && firstZero < 0) {
    const pattern = wanted.map((byte) => byte && byte.at + (byte.vector === sources[0] ? 0 : 16));
    const quick = quickShuffle(pattern, sources.length);
    if (quick) return shuffle(sources[0], sources[sources.length - 1], quick);
  }
  const part = (source: Node): Node =>
    v128.swizzle(
      source,
      bytes(
        Array.from({ length: 16 }, (_, at) =>
          wanted[at] !== ZERO && wanted[at]?.vector === source ? wanted[at].at : 0x80,
        ),
      ),
    );
  return combine(sources.map(part), v128.or);
}

const patternOf = (from: (at: number) => number): number[] => Array.from({ length: 16 }, (_, at) => from(at));

/** Interleaving and concatenating, which hosts have instructions for, as they have for any shuffle of 32-bit lanes. */
const QUICK_PATTERNS = /* @__PURE__ */ [
  ...[1, 2].flatMap((size) =>
    [0, 8].map((start) =>
      patternOf((at) => start + Math.floor(at / (2 * size)) * size + (at % size) + (at & size ? 16 : 0)),
    ),
  ),
  ...Array.from({ length: 15 }, (_, start) => patternOf((at) => start + 1 + at)),
];

function quickShuffle(pattern: readonly (number | undefined)[], sources: number): number[] | undefined {
  const fits = (whole: readonly number[]): boolean =>
    pattern.every((from, at) => from === undefined || from === whole[at]);
  const ofWords = patternOf((at) => ((pattern[at & ~3] ?? pattern[at | 3] ?? at) & ~3) + (at & 3));
  return fits(ofWords) ? ofWords : sources === 2 ? QUICK_PATTERNS.find(fits) : undefined;
}
