import { CaseRunner } from "@bfsim/cases";
import { registryOf } from "@bfsim/core";
import { State } from "@bfsim/state";
import { describe, expect, test } from "vitest";
import { readDisagreement } from "../src/qemu/disagreement.js";
import { knownDeparture } from "../src/qemu/exceptions/index.js";

const registry = registryOf();
const runner = new CaseRunner(registry, { simd: "never" });

function doublewords(state, name) {
  if (!/^(z|p\d)/.test(name)) return [state.get(name)];
  const padded = new Uint8Array(Math.max(8, state.bytes(name).length));
  padded.set(state.bytes(name));
  return [...new BigUint64Array(padded.buffer)];
}

/** Whether the check lets it pass that bfsim makes the changes `ours` and QEMU `theirs`. */
function isExcused(text, given, ours, theirs, fault) {
  const state = { vl: 128, svl: 128, ...given };
  const [mine, other] = [ours, theirs].map((changes) => State.fromJSON(state).assign(changes));
  const names = new Set(Object.keys({ ...ours, ...theirs }).map((name) => name.split(".")[0]));
  const report = [...names].flatMap((name) =>
    doublewords(mine, name).flatMap((expected, index) => {
      const got = doublewords(other, name)[index];
      const place = `${name}+0x${(8 * index).toString(16)}`;
      return got === expected ? [] : `  ${place}: expected 0x${expected.toString(16)}, got 0x${got.toString(16)}\n`;
    }),
  );
  const testCase = { text, code: [registry.parse(text)], state, changes: ours, fault };
  return knownDeparture(readDisagreement(testCase, report.join(""), runner), "11.1.0") !== undefined;
}

describe("a vertical LD1", () => {
  const text = "ld1w {za0v.s[w12, 1]}, p0/z, [x0]";
  const rows = ["za[0].s", "za[4].s", "za[8].s", "za[12].s"];
  const column = (values, lane = 1) =>
    Object.fromEntries(rows.map((row, at) => [row, [0, 1, 2, 3].map((n) => (n === lane ? `0x${values[at]}` : "0x9"))]));
  const state = { sm: true, za: true, "p0.s": [0, 1, 1, 0], ...column([9, 9, 9, 9]) };

  test("may keep an inactive element after an active one", () => {
    expect(isExcused(text, state, column([0, 5, 6, 0]), column([0, 5, 6, 9]))).toBe(true);
  });

  test.each([
    ["an active element is zeroed", column([0, 5, 0, 0]), column([0, 5, 6, 9])],
    ["an active element that loads what was there is zeroed", column([0, 5, 0, 0]), column([0, 5, 9, 0])],
    ["QEMU's element is not the old one", column([0, 5, 6, 0]), column([0, 5, 6, 7])],
    ["another slice is zeroed", column([9, 9, 9, 0], 2), column([9, 9, 9, 9])],
  ])("fails where %s", (_, ours, theirs) => {
    expect(isExcused(text, state, ours, theirs)).toBe(false);
  });
});

describe("WHILERW and WHILEWR", () => {
  const all = { "p0.s": 1, nzcv: 0x8000_0000 };
  const none = { "p0.s": 0, nzcv: 0x6000_0000 };

  test.each([
    ["whilerw", 3, all, true],
    ["whilerw", -3, all, true],
    ["whilewr", 3, all, true],
    ["whilewr", -3, all, false],
    ["whilerw", 0, all, false],
    ["whilerw", 4, all, false],
    ["whilerw", 3, { ...all, "p0.s": [1, 1, 1, 0] }, false],
    ["whilerw", 3, { ...all, nzcv: 0x6000_0000 }, false],
  ])("%s at a distance of %i, giving %j, is excused: %s", (mnemonic, distance, ours, expected) => {
    expect(isExcused(`${mnemonic} p0.s, x0, x1`, { x0: 100, x1: 100 + distance }, ours, none)).toBe(expected);
  });
});

describe("a scalar conversion in streaming mode", () => {
  const state = { sm: true, "z1.s": "0x3", pc: 0x10_0000 };
  const ran = (value, more) => ({ pc: 0x10_0004, "z0.s": [value, 0, 0, 0], ...more });
  const fixedPoint = "scvtf s0, s1, #1";

  test("from fixed point may run on QEMU alone", () => {
    expect(isExcused(fixedPoint, state, {}, ran(1.5), "illegal-in-streaming")).toBe(true);
  });

  test("fails where the value or the flags differ too, or where the manual allows it", () => {
    expect(isExcused(fixedPoint, state, {}, ran(3), "illegal-in-streaming")).toBe(false);
    expect(isExcused(fixedPoint, state, {}, ran(1.5, { fpsr: 0x10 }), "illegal-in-streaming")).toBe(false);
    expect(isExcused("scvtf s0, s1", state, {}, ran(3), "illegal-in-streaming")).toBe(false);
    expect(isExcused("scvtf s0, s1", state, ran(4), ran(3))).toBe(false);
  });

  test("from an integer runs with FEAT_FPRCVT, and only with it", () => {
    const faultOn = (cpu) => runner.run({ cpu, code: [registry.parse("scvtf s0, s1")], state }).fault;
    expect(["max", "max+nofprcvt"].map(faultOn)).toEqual([undefined, "illegal-in-streaming"]);
  });
});

describe("the vector FABS and FNEG", () => {
  test.each([
    ["fneg", 2, "0x7fc00001", "0x7fc00001", "0xffc00001", true],
    ["fabs", 2, "0xffc00001", "0xffc00001", "0x7fc00001", true],
    ["fneg", 0, "0x7fc00001", "0x7fc00001", "0xffc00001", false],
    ["fneg", 2, "0x7f800001", "0x7fc00001", "0xff800001", false],
    ["fneg", 2, "0x7fc00001", "0xffc00001", "0x7fc00001", false],
    ["fneg", 2, "0x7f800000", "0x7f800000", "0xff800000", false],
  ])("%s under FPCR %i of %s, as %s and %s, is excused: %s", (mnemonic, fpcr, operand, ours, theirs, expected) => {
    const state = { fpcr, "z1.s": operand };
    expect(isExcused(`${mnemonic} v0.4s, v1.4s`, state, { "z0.s": ours }, { "z0.s": theirs })).toBe(expected);
  });
});
