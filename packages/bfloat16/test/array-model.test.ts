// Random sequences of operations, each done to a BFloat16Array and to a Float32Array, on values exact in both.
import assert from "node:assert";
import { isDeepStrictEqual } from "node:util";
import { BFloat16Array, fromNumber, toNumber } from "@bfsim/bfloat16";
import { expect, test } from "vitest";
import { ALL_PATTERNS, randomInputs } from "./inputs.js";

const VALUES = [0, -0, 1, -1, 2, 3, 0.5, -2.5, 2 ** -133, 2 ** 127, Number.NaN, 1 / 0, -1 / 0];
const INDICES = [undefined, null, 0, -0, 1, 2, 3, 5, 9, 40, -1, -2, -40, 1.5, -0.5, "2", Number.NaN, 1 / 0, -1 / 0];
const VISITING = ["forEach", "map", "filter", "every", "some", "find", "findIndex", "findLast", "findLastIndex"];

/** A subclass's view of a resizable buffer, measured in elements. */
function createWorld(Base, skew, start, length) {
  class Derived extends Base {}
  const size = Base.BYTES_PER_ELEMENT;
  const buffer = new ArrayBuffer(skew + 8 * size, { maxByteLength: skew + 16 * size });
  return {
    Derived,
    array: new Derived(buffer, skew + start * size, length),
    resize: (count) => buffer.resize(skew + count * size),
    transfer: () => structuredClone(buffer, { transfer: [buffer] }),
    show(value) {
      if (!(value instanceof Base)) return value;
      const { length, byteLength } = value;
      const elements = Array.from({ length }, (_, i) => value[i]);
      return [value instanceof Derived, value.buffer === buffer, byteLength / size, elements];
    },
  };
}

/** Draws its arguments once, so that the operation can be done in both worlds. */
function drawOperation({ below, pick }) {
  const [x, y] = [pick(VALUES), pick(VALUES)];
  const indices = Array.from({ length: below(4) }, () => pick(INDICES));
  const values = Array.from({ length: below(6) }, () => pick(VALUES));
  const [place, count, meddling] = [below(10), below(12), below(6)];
  const call = (name, ...args) => [name, ({ array }) => array[name](...args)];
  /** A callback that keeps its arguments, and may change the array from under its caller. */
  const visit = (name, ...rest) => [
    name,
    (world) => {
      const seen = [];
      const result = world.array[name](
        function (...args) {
          seen.push([this, ...args.slice(0, -1), args.at(-1) === world.array]);
          if (seen.length === 2 && meddling === 0) world.resize(count);
          if (seen.length === 2 && meddling === 1) world.array[place] = x;
          return values[seen.length % 6];
        },
        ...rest,
      );
      return [seen, world.show(result)];
    },
  ];
  const iterator = pick(["keys", "values", "entries", Symbol.iterator]);
  const Source = pick([Array, Float32Array, Float64Array]);
  return pick([
    call(pick(["at", "slice", "subarray", "copyWithin"]), ...indices),
    // Node 20's own `fill` ignores its end if its start is undefined.
    call("fill", x, ...indices.map((index, at) => (at === 0 ? (index ?? 0) : index))),
    call(pick(["includes", "indexOf", "lastIndexOf"]), x, ...indices),
    call(pick(["includes", "indexOf", "lastIndexOf"]), pick([x, y, "1", 1.001]), ...indices),
    call(pick(["reverse", "toReversed", "sort", "toSorted", "join", "toString"])),
    call(pick(["sort", "toSorted"]), (a, b) => Number(b > 0) - Number(a > 0)),
    call(pick([...VISITING, "reduce", "sort"]), 7),
    call("with", pick(INDICES.slice(2)), x),
    call("set", Source.from(values), ...indices),
    call("set", Source.from(values), place),
    visit(pick(VISITING), "this"),
    visit(pick(["reduce", "reduceRight"]), ...values.slice(0, 1)),
    ["set from itself", ({ array }) => array.set(array.subarray(0, count), place)],
    ["index", ({ array }) => [Reflect.set(array, place, x), array[count], count in array, Object.keys(array)]],
    ["construct", ({ Derived, array }) => new Derived(array)],
    ["of", ({ Derived }) => Derived.of(...values)],
    ["from", ({ Derived }) => Derived.from(Source.from(values), meddling % 2 ? undefined : (value) => -value)],
    ["narrow the view", (world) => Object.assign(world, { array: world.array.subarray(meddling % 2) }).array],
    ["resize", (world) => world.resize(count + 2)],
    ["transfer", (world) => place === 0 && count < 4 && void world.transfer()],
    [
      "iterate",
      (world) => {
        const items = world.array[iterator]();
        const first = items.next();
        // Node 20's own iterators go on looking at the array after they are done.
        if (meddling === 0 && !first.done) world.resize(count);
        return [first, [...items], items.next()];
      },
    ],
  ]);
}

function outcome(world, operate) {
  try {
    return [world.show(operate(world)), world.show(world.array)];
  } catch (error) {
    // Where two things are wrong at once, engines differ in which they report.
    return [error instanceof RangeError && world.array.length > 0 ? "RangeError" : "refused", world.show(world.array)];
  }
}

test.each([0, 1])("sequences of operations go as with a Float32Array, at a skew of %i bytes", (skew) => {
  const random = randomInputs(17 + skew);
  for (let sequence = 0; sequence < 250; sequence++) {
    const view = [random.below(3), random.pick([undefined, 5])];
    const [ours, native] = [createWorld(BFloat16Array, skew, ...view), createWorld(Float32Array, 0, ...view)];
    const done = [];
    for (let step = 0; step < 24; step++) {
      const [name, operate] = drawOperation(random);
      done.push(name);
      const [actual, expected] = [ours, native].map((world) => outcome(world, operate));
      if (!isDeepStrictEqual(actual, expected)) expect(actual, `${sequence}: ${done}`).toStrictEqual(expected);
    }
  }
});

test("sorting every pattern gives a Float32Array's order, and loses no NaN", () => {
  const sorted = BFloat16Array.viewOf(Uint16Array.from(ALL_PATTERNS)).sort();
  assert.deepStrictEqual([...sorted], [...Float32Array.from(ALL_PATTERNS, toNumber).sort()]);
  expect(new Set(sorted.toBits()).size).toBe(0x10000);
});

test.each([0, 1])("long arrays are searched and reversed as native ones are, at a skew of %i bytes", (skew) => {
  const { below, pick } = randomInputs(3);
  const native = Float32Array.from({ length: 20_011 }, () => (below(1500) ? 4 + below(100) : pick(VALUES.slice(0, 3))));
  native[pick([2047, 2048])] = Number.NaN;
  const ours = new BFloat16Array(new ArrayBuffer(skew + 2 * native.length), skew);
  ours.set(native);
  for (let i = 0; i < 300; i++) {
    const [name, value] = [pick(["indexOf", "lastIndexOf", "includes"]), pick([0, -0, 1, 2, Number.NaN])];
    const from = below(pick([4096, native.length]));
    expect(ours[name](value, from)).toBe(native[name](value, from));
  }
  assert.deepStrictEqual([...ours.reverse()], [...native.reverse()]);
});

test("every way of storing rounds as fromNumber does, at and beside each tie", () => {
  const ties = new Float32Array(Uint32Array.from(ALL_PATTERNS, (bits) => (bits << 16) | 0x8000).buffer);
  for (const values of [ties, ...[1, 1 + 2 ** -40, 1 - 2 ** -40].map((f) => Float64Array.from(ties, (x) => x * f))]) {
    const expected = Uint16Array.from(values, (value) => fromNumber(value));
    const odd = new BFloat16Array(new ArrayBuffer(2 * values.length + 1), 1);
    odd.set(values);
    for (const array of [
      odd,
      new BFloat16Array(values),
      BFloat16Array.from([...values]),
      odd.map((_, i) => values[i]),
    ]) {
      assert.deepStrictEqual(array.toBits(), expected);
    }
  }
});

test("set reads a Float32Array that lies in the same memory before it writes", () => {
  const floats = Float32Array.from({ length: 200 }, (_, i) => i);
  const array = BFloat16Array.viewOf(floats);
  array.set(floats, 100);
  expect([...array.subarray(100, 300)]).toEqual(ALL_PATTERNS.slice(0, 200));
});

test("viewOf takes a buffer, and refuses what is not memory", () => {
  expect([...BFloat16Array.viewOf(BFloat16Array.of(1, 2).toBytes().buffer)]).toEqual([1, 2]);
  expect(() => BFloat16Array.viewOf(new ArrayBuffer(3))).toThrow(/3 bytes/);
  expect(() => BFloat16Array.viewOf([1, 2])).toThrow("Expected a buffer or a view of one, but got Array");
});

test("the static methods work apart from their class", () => {
  const { of, from, viewOf } = BFloat16Array;
  expect([...of(1), ...from([2]), ...viewOf(Uint16Array.of(0x4040))]).toEqual([1, 2, 3]);
});

test("a failed deepStrictEqual shows the elements", () => {
  assert.deepStrictEqual(BFloat16Array.of(1, 2.5), BFloat16Array.of(1, 2.5));
  expect(() => assert.deepStrictEqual(BFloat16Array.of(1, 2.5), BFloat16Array.of(1, 3.5))).toThrow(/2\.5[\s\S]*3\.5/);
  expect(Reflect.ownKeys(BFloat16Array.of(1))).toEqual(["0"]);
});
