import { inspect } from "node:util";
import { BFloat16Array, getBFloat16, setBFloat16 } from "@bfsim/bfloat16";
import { describe, expect, test } from "vitest";

// Exact in both formats, so a Float32Array is the model of what every method should do.
const VALUES = [3, -0, Number.NaN, 0.5, -2, 0, 3, Number.NEGATIVE_INFINITY];
const plain = (result) => (typeof result === "object" ? Array.from(result) : result);

function outcome(array, use) {
  try {
    return [plain(use(array)), plain(array)];
  } catch (error) {
    return error.name;
  }
}

const uses = [
  (a) => [a.length, a[0], a[1], a[8], a[-1], a[0.5], a["-0"], a.at(-1), 7 in a, 8 in a, Object.keys(a)],
  (a) => Object.assign(a, { 0: 9, 1: "2", 2: null, 8: 1, 1.5: 1 }),
  (a) => [Reflect.deleteProperty(a, 0), Reflect.deleteProperty(a, 8), Reflect.defineProperty(a, 1, { value: 4 })],
  (a) => [
    [...a.keys()],
    [...a.values()],
    [...a.entries()],
    JSON.stringify(a),
    `${a}`,
    a.join("|"),
    a.toLocaleString("de"),
  ],
  (a) => [a.indexOf(3, 1), a.lastIndexOf(3), a.includes(Number.NaN), a.indexOf(Number.NaN)],
  (a) => ["find", "findIndex", "findLast", "findLastIndex", "some", "every"].map((name) => a[name]((x) => x < 0)),
  (a) => [a.reduce((text, x, i, self) => `${text} ${x}${i}${self === a}`, ""), a.reduceRight((x, y) => `${x} ${y}`)],
  (a) => a.forEach((x, i, self) => void self.fill(x, i + 1, i + 2)),
  (a) => a.map((x, i, self) => x * i + self[0]),
  (a) => a.filter((x, i) => x > 0 || i === 2),
  (a) => a.slice(-3, 100).fill(1),
  (a) => a.subarray(2, -3).fill(1),
  (a) => a.subarray(5, 2),
  (a) => a.subarray(Number.NaN, 2.9),
  (a) => a.fill(7, -2),
  (a) => a.copyWithin(1, 0, 4),
  (a) => a.set([1, 2], 6),
  (a) => a.set([1, 2], 7),
  (a) => a.set([1], -1),
  (a) => a.set(a.subarray(0, 5), 2),
  (a) => a.set(Int8Array.of(-4, 5)),
  (a) => a.reverse(),
  (a) => a.toReversed(),
  (a) => a.sort(),
  (a) => a.subarray(3).toSorted((x, y) => y - x),
  (a) => a.with(-1, 4),
  (a) => a.with(8, 4),
  (a) => Object.freeze(a),
  (a) =>
    [new a.constructor(2), new a.constructor(), new a.constructor(new Set([1, 2])), a.constructor.of(1, 2)].map(plain),
  (a) =>
    [a.constructor.from({ length: 2 }, (_, i) => i), a.constructor.from(a), new a.constructor({ length: 1 })].map(
      plain,
    ),
  (a) => new a.constructor(-1),
  (a) => new a.constructor(new ArrayBuffer(7)),
  (a) => new a.constructor(new ArrayBuffer(8), 4, 3),
  (a) => new a.constructor(new ArrayBuffer(8), 12),
];

describe.each([0, 3])("at byte offset %i", (offset) => {
  const create = () => new BFloat16Array(new ArrayBuffer(24), offset, 8);

  test.each(uses.map((use) => [String(use), use]))("as a native array: %s", (_, use) => {
    const array = create();
    array.set(VALUES);
    expect(outcome(array, use)).toEqual(outcome(Float32Array.from(VALUES), use));
  });

  test("it shares its buffer, and moving elements keeps NaN bits", () => {
    const array = create();
    new DataView(array.buffer).setUint16(offset, 0xff81, true);
    array[1] = 0.1;
    expect(new DataView(array.buffer).getUint16(offset + 2, true)).toBe(0x3dcd);
    const moved = new BFloat16Array(array.copyWithin(2, 0, 1).reverse().toSorted().filter(Number.isNaN));
    expect(moved.toBits()).toEqual(Uint16Array.of(0xff81, 0xff81));
    expect([array.byteOffset, array.byteLength, array.BYTES_PER_ELEMENT]).toEqual([offset, 16, 2]);
  });
});

test("viewOf shares the memory of any view", () => {
  const bytes = new Uint8Array(new SharedArrayBuffer(5)).subarray(1);
  BFloat16Array.viewOf(bytes)[1] = 1;
  expect([...bytes]).toEqual([0, 0, 0x80, 0x3f]);
  expect([...BFloat16Array.viewOf(Uint16Array.of(0x4000))]).toEqual([2]);
  expect(() => BFloat16Array.viewOf(bytes.subarray(1))).toThrow(/3 bytes/);
});

test("it prints its shortest decimals", () => {
  expect(inspect(BFloat16Array.of(1.01, -0, 3e38))).toBe("BFloat16Array(3) [ 1.01, -0, 3e+38 ]");
  expect(inspect(new BFloat16Array(1e6), { maxArrayLength: 1 })).toBe(
    "BFloat16Array(1000000) [ 0, ... 999999 more items ]",
  );
  expect(BFloat16Array.of(1)).toBeInstanceOf(BFloat16Array);
});

test("the DataView helpers take either byte order", () => {
  const view = new DataView(new ArrayBuffer(5));
  setBFloat16(view, 1, -2.5);
  setBFloat16(view, 3, -2.5, true);
  expect([...new Uint8Array(view.buffer)]).toEqual([0, 0xc0, 0x20, 0x20, 0xc0]);
  expect([getBFloat16(view, 1), getBFloat16(view, 3, true)]).toEqual([-2.5, -2.5]);
  expect(() => getBFloat16(view, 4)).toThrow(RangeError);
});
