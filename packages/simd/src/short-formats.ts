// Binary16 and FP8, whose patterns stand at the top of 32-bit lanes, to and from the binary32 of the same value.
import { bytes, f32x4, i8x16, i16x8, i32x4, int, type Node, shift32, splat, splatSingle, v128 } from "@bfsim/wasm";
import { type Rounding, SIGN } from "./quad.js";
import { INFINITY, MAGNITUDE } from "./rounding.js";

/** A format with fewer exponents than binary32 has. */
export interface ShortFormat {
  readonly width: 8 | 16;
  readonly fractionBits: number;
  /** Of the least normal value. */
  readonly leastExponent: number;
  readonly greatest: number;
}

export const BINARY16: ShortFormat = { width: 16, fractionBits: 10, leastExponent: -14, greatest: 65504 };
export const E5M2: ShortFormat = { width: 8, fractionBits: 2, leastExponent: -14, greatest: 57344 };
export const E4M3: ShortFormat = { width: 8, fractionBits: 3, leastExponent: -6, greatest: 448 };

const BINARY16_EXPONENT = 0x7c00_0000;

/** With its fields moved to binary32's, a value is too small by the difference of the biases, even if subnormal. */
export function fromFiniteBinary16(top: Node): Node {
  return f32x4.mul(v128.and(shift32.rightSigned(top, 3), splat(0x8fff_e000)), splatSingle(2 ** 112));
}

/** A NaN keeps its payload, and stays signalling if it was. */
export function fromBinary16(top: Node, flushes: boolean): Node {
  const exponent = v128.and(top, splat(BINARY16_EXPONENT));
  const flushed = flushes ? v128.andNot(top, v128.and(i32x4.equal(exponent, splat(0)), splat(MAGNITUDE))) : top;
  const isNotFinite = i32x4.equal(exponent, splat(BINARY16_EXPONENT));
  return v128.or(fromFiniteBinary16(flushed), v128.and(isNotFinite, splat(INFINITY)));
}

/** For a NaN, an infinity or a value that binary16 holds. */
export function toBinary16(value: Node): Node {
  const isNotFinite = i32x4.equal(v128.and(value, splat(INFINITY)), splat(INFINITY));
  const moved = shift32.left(v128.select(value, f32x4.mul(value, splatSingle(2 ** -112)), isNotFinite), 3);
  return v128.or(v128.and(moved, splat(0x7fff_0000)), v128.and(value, splat(SIGN)));
}

export interface Shortened {
  readonly top: Node;
  readonly inexact: Node;
  /** Below the least normal value before rounding, or zero. */
  readonly small: Node;
}

/**
 * Rounds a value that does not overflow, and is exact or was rounded to odd. The host rounds it as it adds it to a
 * number whose last place is the format's, and leaves the significand in the low bits of the sum.
 */
export function shorten(value: Node, format: ShortFormat, rounding: Exclude<Rounding, "odd">): Shortened {
  const { width, fractionBits, leastExponent } = format;
  const dropped = 23 - fractionBits;
  const leastNormal = splatSingle(2 ** leastExponent);
  const magnitude = v128.and(value, splat(MAGNITUDE));
  // These low bits cancel the exponent field that the least binade adds below. They are even, so ties go as they should.
  const rebias = -((127 + leastExponent + dropped) << fractionBits) & ((1 << width) - 1);
  const large = i32x4.add(i32x4.max(v128.and(value, splat(INFINITY)), leastNormal), splat((dropped << 23) + rebias));
  const sum = f32x4.add(magnitude, large);
  const nearest = f32x4.sub(sum, large);
  let pattern = i32x4.add(sum, shift32.right(large, dropped));
  if (rounding !== "nearest-even") {
    const negative = shift32.rightSigned(value, 31);
    const outward = { "toward-zero": splat(0), "toward-negative": negative, "toward-positive": v128.not(negative) };
    const up = v128.and(f32x4.less(nearest, magnitude), outward[rounding]);
    pattern = i32x4.add(i32x4.sub(pattern, up), v128.andNot(f32x4.less(magnitude, nearest), outward[rounding]));
  }
  return {
    top: v128.or(shift32.left(pattern, 32 - width), v128.and(value, splat(SIGN))),
    inexact: f32x4.unequal(nearest, magnitude),
    small: f32x4.less(magnitude, leastNormal),
  };
}

/** The patterns from here to the greatest, and the subnormals after them, are 16 or fewer when counted modulo 128. */
const FIRST_IRREGULAR = 0x7c;

/** The BFloat16 pattern of an FP8 magnitude, were it normal. */
function asIfNormal(magnitude: number, { fractionBits, leastExponent }: ShortFormat): number {
  return (magnitude << (7 - fractionBits)) + ((126 + leastExponent) << 7);
}

function asBFloat16(magnitude: number, format: ShortFormat): number {
  const { fractionBits, leastExponent } = format;
  if (magnitude < 1 << fractionBits) {
    return new Uint32Array(Float32Array.of(magnitude * 2 ** (leastExponent - fractionBits)).buffer)[0] >>> 16;
  }
  if (format === E5M2 && magnitude >= 0x7c) return 0x7f80 | ((magnitude & 3) << 5);
  // E4M3's one NaN is signalling.
  return magnitude === 0x7f ? 0x7fa0 : asIfNormal(magnitude, format);
}

/** Sixteen FP8 values of any kind as BFloat16, which holds them all: the even lanes, and the odd lanes. */
export function widenFp8(vector: Node, format: ShortFormat): [even: Node, odd: Node] {
  const { fractionBits } = format;
  const eachByte = (byte: number): Node => splat(byte * 0x0101_0101);
  const place = v128.and(i8x16.sub(vector, eachByte(FIRST_IRREGULAR)), eachByte(0x7f));
  const corrected = (regular: Node, shift: number): Node => {
    const corrections = Array.from({ length: 16 }, (_, at) => {
      const magnitude = (FIRST_IRREGULAR + at) & 0x7f;
      return ((asBFloat16(magnitude, format) ^ asIfNormal(magnitude, format)) >> shift) & 0xff;
    });
    return v128.xor(regular, v128.swizzle(bytes(corrections), place));
  };
  const lowBits = v128.and(i16x8.shiftLeft(vector, int(7 - fractionBits)), eachByte((0xff80 >> fractionBits) & 0xff));
  const highBits = v128.and(i16x8.shiftRight(vector, int(fractionBits + 1)), eachByte(0x3f >> fractionBits));
  const low = corrected(lowBits, 0);
  const unsigned = corrected(i8x16.add(highBits, eachByte(asIfNormal(0, format) >> 8)), 8);
  const high = v128.or(unsigned, v128.and(vector, eachByte(0x80)));
  const evenBytes = splat(0x00ff_00ff);
  return [
    v128.or(v128.and(low, evenBytes), i16x8.shiftLeft(high, int(8))),
    v128.or(i16x8.shiftRight(low, int(8)), v128.andNot(high, evenBytes)),
  ];
}
