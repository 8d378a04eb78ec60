import { add, convert, ffr, load, mulAdd, p, readable, requireWithinGranule, set, x, z } from "@bfsim/behaviour";
import { generateCases } from "@bfsim/cases";
import { defineInstruction, definePlugin, modes, Registry } from "@bfsim/registry";
import { State } from "@bfsim/state";
import { expect, test } from "vitest";

/** Cases of an instruction whose mnemonic says nothing, so that its behaviour must. */
function casesOf(syntax, behaviour, count, mode = modes.nonStreaming) {
  const encoding = "00000010 00000000 00000000 00000000";
  const instruction = defineInstruction({ syntax, encoding, requires: { features: [], mode }, behaviour });
  const registry = new Registry([definePlugin({ name: "trial", instructions: [instruction] })]);
  return [...generateCases(registry, { count, vl: 512, svl: 128, fpcr: 0 })];
}

test.each([
  ["f16", 10, -14],
  ["f64", 52, -1022],
])("sums of %s reach every corner", (type, fractionBits, leastExponent) => {
  const seen = { tie: 0, cancellation: 0, subnormal: 0, infinity: 0, nan: 0 };
  const cases = casesOf("sum z0, z1, z2", () => set(z(0, type), add(z(1, type), z(2, type))), 2 * fractionBits + 20);
  for (const { state } of cases) {
    const [first, second] = [1, 2].map((n) => State.fromJSON(state).lanes(`z${n}.${type}`));
    for (const [lane, a] of first.entries()) {
      const [small, large] = [a, second[lane]].map(Math.abs).sort((one, other) => one - other);
      seen.tie += small > 0 && small === 2 ** (Math.floor(Math.log2(large)) - fractionBits - 1);
      seen.cancellation += a !== 0 && a + second[lane] === 0;
      seen.subnormal += a !== 0 && Math.abs(a) < 2 ** leastExponent;
      seen.infinity += Math.abs(a) === Infinity;
      seen.nan += Number.isNaN(a);
    }
  }
  for (const [corner, lanes] of Object.entries(seen)) expect(lanes, corner).toBeGreaterThan(3);
});

test("an accumulator cancels its product", () => {
  const lanes = (n) => z(n, "f64");
  const cases = casesOf("fused z0, z1, z2", () => set(lanes(0), mulAdd(lanes(0), lanes(1), lanes(2))), 80);
  const cancelling = cases.flatMap(({ state }) => {
    const [sum, a, b] = [0, 1, 2].map((n) => State.fromJSON(state).lanes(`z${n}.f64`));
    return sum.filter((addend, lane) => addend !== 0 && addend + a[lane] * b[lane] === 0);
  });
  expect(cancelling.length).toBeGreaterThan(3);
});

test("integers reach the bounds of their own and of a narrower type", () => {
  const cases = casesOf("copy z0, z1", () => set(z(0, "i32"), z(1, "i32")), 40);
  const values = cases.flatMap(({ state }) => State.fromJSON(state).lanes("z1.i32"));
  expect(values).toEqual(expect.arrayContaining([-(2 ** 31), 2 ** 31 - 1, 32767, -32768, 31, 32, -32, 0, -1]));
});

const active = (size) => ({ when: p(0, size), count: 64 / size });
const offsets = (type) => convert("u64", z(1, type));

test.each([
  ["gather z0.d, p0/z, [z1.d]", () => set(z(0, "u64"), load("u64", z(1, "u64"), active(8)))],
  ["gather z0.s, p0/z, [z1.s]", () => set(z(0, "u32"), load("u32", offsets("u32"), active(4)))],
  ["gather z0.s, p0/z, [x2, z1.s, sxtw]", () => set(z(0, "u32"), load("u32", add(x(2), offsets("i32")), active(4)))],
  ["swap x0, [x1]", () => [requireWithinGranule(x(1), 16), set(x(0), load("u64", x(1)))]],
])("%s is steered into memory", (syntax, behaviour) => {
  const cases = casesOf(syntax, behaviour, 12);
  expect(cases.filter(({ fault }) => fault)).toEqual([]);
  expect(cases.filter(({ state }) => Object.keys(state).some((key) => key.startsWith("mem["))).length).toBeGreaterThan(
    6,
  );
});

test("a load that writes FFR stops only where a page ends", () => {
  const behaviour = () => {
    const isThere = readable(8, x(1));
    return [set(z(0, "u64"), load("u64", x(1), { when: isThere, count: 8 })), set(ffr(8), isThere)];
  };
  const counts = casesOf("probe z0.d, [x1]", behaviour, 60).map(({ state, changes }) => {
    const count = State.fromJSON(state).assign(changes).bits("ffr.d").filter(Boolean).length;
    expect(count).toBe(Math.min(Math.max(Math.floor((2 ** 36 - Number(state.x1)) / 8), 0), 8));
    return count;
  });
  expect(counts).toContain(8);
  expect(counts.some((count) => count > 0 && count < 8)).toBe(true);
});
