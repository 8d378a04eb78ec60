import { CaseRunner } from "@bfsim/cases";
import { registryOf } from "@bfsim/core";
import { State } from "@bfsim/state";
import { hex, hexBytes } from "@bfsim/state/internal";
import { describe, expect, test } from "vitest";
import { readDisagreement } from "../src/qemu/disagreement.js";
import { knownDeparture } from "../src/qemu/exceptions/index.js";

const registry = registryOf();
const runner = new CaseRunner(registry, { simd: "never" });

/** The one region of memory that a case here may have. */
const [MEMORY, MEMORY_SIZE] = [0x1000n, 24];

function doublewords(state, name) {
  if (name.startsWith("mem")) return [...new BigUint64Array(state.memory.read(MEMORY, MEMORY_SIZE).slice().buffer)];
  if (!/^(z|p\d)/.test(name)) return [state.get(name)];
  const padded = new Uint8Array(Math.max(8, state.bytes(name).length));
  padded.set(state.bytes(name));
  return [...new BigUint64Array(padded.buffer)];
}

/** Whether the check lets it pass that bfsim makes the changes `ours` and QEMU `theirs`. */
function isExcused(text, given, ours, theirs, { fault = undefined, version = "11.1.0" } = {}) {
  const state = { vl: 128, svl: 128, ...given };
  const [mine, other] = [ours, theirs].map((changes) => State.fromJSON(state).assign(changes));
  const names = new Set(Object.keys({ ...ours, ...theirs }).map((name) => name.split(".")[0]));
  const report = [...names].flatMap((name) =>
    doublewords(mine, name).flatMap((expected, index) => {
      const got = doublewords(other, name)[index];
      const place = name.startsWith("mem") ? `mem+${hex(MEMORY + BigInt(8 * index))}` : `${name}+${hex(8 * index)}`;
      return got === expected ? [] : `  ${place}: expected ${hex(expected)}, got ${hex(got)}\n`;
    }),
  );
  const testCase = { text, code: [registry.parse(text)], state, changes: ours, fault };
  return knownDeparture(readDisagreement(testCase, report.join(""), runner), version) !== undefined;
}

const OLD_QEMU = { version: "7.2.22" };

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
  const faulting = { fault: "illegal-in-streaming" };
  const fixedPoint = "scvtf s0, s1, #1";

  test("from fixed point may run on QEMU alone", () => {
    expect(isExcused(fixedPoint, state, {}, ran(1.5), faulting)).toBe(true);
  });

  test("fails where the value or the flags differ too, or where the manual allows it", () => {
    expect(isExcused(fixedPoint, state, {}, ran(3), faulting)).toBe(false);
    expect(isExcused(fixedPoint, state, {}, ran(1.5, { fpsr: 0x10 }), faulting)).toBe(false);
    expect(isExcused("scvtf s0, s1", state, {}, ran(3), faulting)).toBe(false);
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

describe("an outer product of bytes", () => {
  const state = { sm: true, za: true, "p0.b": 1, "p1.b": [1, 1, 1, 0], "z1.b": -2, "z2.b": 3, "za[5].i32": 100 };
  const check = (mnemonic, ours, options = OLD_QEMU, vector = "za[5].i32") =>
    isExcused(`${mnemonic} za1.s, p0/m, p1/m, z1.b, z2.b`, state, { [vector]: ours }, { [vector]: 7 }, options);

  // Three products of the four are active. Each is −2 × 3, or 254 × 3 where Zn is unsigned.
  test.each([
    ["smopa", 100 - 18],
    ["smops", 100 + 18],
    ["sumopa", 100 - 18],
    ["usmopa", 100 + 2286],
    ["umops", 100 - 2286],
  ])("%s is excused where bfsim gives %i, and only on an old QEMU", (mnemonic, sum) => {
    expect([check(mnemonic, sum), check(mnemonic, sum + 1), check(mnemonic, sum, {})]).toEqual([true, false, false]);
  });

  test("fails where bfsim adds an inactive product, or writes another tile", () => {
    expect(check("smopa", 100 - 24)).toBe(false);
    expect(check("smopa", -18, OLD_QEMU, "za[6].i32")).toBe(false);
  });
});

describe("FCVTZS from half precision to fixed point", () => {
  const low = (first, second, register = "z0") => ({ [`${register}.u16`]: [first, second, 0, 0, 0, 0, 0, 0] });
  const check = (ours, theirs, options = OLD_QEMU) =>
    isExcused("fcvtzs h0, h1, #1", { "z1.h": "0xbc00" }, ours, theirs, options);

  test("may extend its sign, but only on an old QEMU", () => {
    expect([OLD_QEMU, {}].map((options) => check(low(0xfffe, 0), low(0xfffe, 0xffff), options))).toEqual([true, false]);
  });

  test.each([
    ["the results differ too", low(0xfffd, 0), low(0xfffe, 0xffff)],
    ["the result is positive", low(2, 0), low(2, 0xffff)],
    ["it is bfsim that extends the sign", low(0xfffe, 0xffff), low(0xfffe, 0)],
    ["the flags differ too", { ...low(0xfffe, 0), fpsr: 0x10 }, low(0xfffe, 0xffff)],
    ["another register differs", low(0xfffe, 0, "z2"), low(0xfffe, 0xffff, "z2")],
  ])("fails where %s", (_, ours, theirs) => {
    expect(check(ours, theirs)).toBe(false);
  });
});

describe("UQXTNB and UQXTNT of doublewords", () => {
  const [HUGE, LARGE, MOST] = ["0x8000000000000000", "0x7fffffffffffffff", 0xffff_ffff];

  test.each([
    ["uqxtnb", HUGE, [MOST, 0], OLD_QEMU, true],
    ["uqxtnt", HUGE, [0, MOST], OLD_QEMU, true],
    ["uqxtnb", HUGE, [MOST, 0], {}, false],
    ["uqxtnb", LARGE, [MOST, 0], OLD_QEMU, false],
    ["uqxtnb", HUGE, [0x7fff_ffff, 0], OLD_QEMU, false],
    ["uqxtnb", HUGE, [0xffff, 0], OLD_QEMU, false],
    ["uqxtnb", HUGE, [0, MOST], OLD_QEMU, false],
    ["uqxtnt", HUGE, [MOST, MOST], OLD_QEMU, false],
  ])("%s of %s, as %j and as zero on %j, is excused: %s", (mnemonic, operand, ours, options, expected) => {
    const text = `${mnemonic} z0.s, z1.d`;
    expect(isExcused(text, { "z1.d": operand }, { "z0.u32": ours }, { "z0.u32": 0 }, options)).toBe(expected);
  });
});

describe("MOVT from a vector to ZT0", () => {
  const table = (first, second) => ({ zt0: first.repeat(32) + second.repeat(32) });
  const state = { svl: 256, sm: true, za: true, z1: "22".repeat(32), ...table("11", "11") };
  const check = (offset, ours, theirs) => isExcused(`movt zt0[${offset}, mul vl], z1`, state, ours, theirs);

  test("may zero the rest where the offset wraps to zero", () => {
    expect(check(2, table("22", "11"), table("22", "00"))).toBe(true);
  });

  test.each([
    ["the offset is zero", 0, table("22", "11"), table("22", "00")],
    ["bfsim writes nothing at an offset that does not wrap", 1, table("11", "11"), table("11", "00")],
    ["the part that is written differs too", 2, table("11", "11"), table("22", "00")],
    ["bfsim changes the rest", 2, table("22", "22"), table("22", "00")],
    ["QEMU's rest is not zero", 2, table("22", "11"), table("22", "22")],
  ])("fails where %s", (_, offset, ours, theirs) => {
    expect(check(offset, ours, theirs)).toBe(false);
  });
});

describe("a narrowing shift of a list, outside streaming mode", () => {
  const [TWO, FOUR] = ["z0.h, { z4.s, z5.s }, #1", "z0.b, { z4.s - z7.s }, #1"];
  const ran = { pc: 0x10_0004, "z0.b": 1 };
  const check = (text, { sm = false, ours = {}, theirs = ran, fault = "not-streaming" } = {}) =>
    isExcused(text, { sm, pc: 0x10_0000 }, ours, theirs, { fault });

  test.each(["sqrshr", "sqrshru", "uqrshr"])("%s may run on QEMU alone, but not its form in SVE2p1", (mnemonic) => {
    const texts = [`${mnemonic} ${TWO}`, `${mnemonic} ${FOUR}`, `${mnemonic}n ${FOUR}`, `${mnemonic}n ${TWO}`];
    expect(texts.map((text) => check(text))).toEqual([true, true, true, false]);
  });

  test.each([
    ["bfsim faults in streaming mode", { sm: true }],
    ["bfsim has another fault", { fault: "undefined" }],
    ["bfsim writes the destination as it faults", { ours: { "z0.b": 2 } }],
    ["QEMU writes another register", { theirs: { ...ran, "z1.b": 1 } }],
  ])("fails where %s", (_, change) => {
    expect(check(`sqrshr ${TWO}`, change)).toBe(false);
  });
});

describe("a copy onto its own source", () => {
  const memory = (text) => ({ [`mem[${hex(MEMORY)}]`]: hexBytes(Buffer.from(text.padEnd(MEMORY_SIZE, "."))) });
  const check = (mnemonic, [to, from, count], ours, theirs) =>
    isExcused(
      `${mnemonic} [x0]!, [x1]!, x2!`,
      { x0: Number(MEMORY) + to, x1: Number(MEMORY) + from, x2: count, ...memory("abcdefghijkl") },
      { x2: 0, ...memory(ours) },
      { x2: 0, ...memory(theirs) },
    );
  // Each copies 8 bytes. Going forward, the registers hold the ends of the ranges and the negated count.
  const [FORWARD_UP, BACKWARD_DOWN] = [
    [10, 8, -8],
    [0, 2, 8],
  ];

  test.each([
    ["cpye", FORWARD_UP, "ababcdefghkl", "abababababkl"],
    ["cpyfe", FORWARD_UP, "ababcdefghkl", "abababababkl"],
    ["cpye", BACKWARD_DOWN, "cdefghijijkl", "ijijijijijkl"],
  ])("%s with %j may go a byte at a time on QEMU", (mnemonic, registers, ours, theirs) => {
    expect(check(mnemonic, registers, ours, theirs)).toBe(true);
  });

  test.each([
    ["CPYF has a positive count", "cpyfe", BACKWARD_DOWN, "cdefghijijkl", "ijijijijijkl"],
    ["it goes forward to a lower address", "cpye", [8, 10, -8], "cdefghijijkl", "ijijijijijkl"],
    ["it goes backward to a higher address", "cpye", [2, 0, 8], "ababcdefghkl", "abababababkl"],
    ["the ranges do not overlap", "cpye", [8, 4, -4], "abcdabcdijkl", "abcdabcXijkl"],
    ["a byte of bfsim's is wrong", "cpye", FORWARD_UP, "ababcdefgXkl", "abababababkl"],
    ["bfsim writes past the destination", "cpye", FORWARD_UP, "ababcdefghXl", "abababababkl"],
    ["QEMU writes past the destination", "cpye", FORWARD_UP, "ababcdefghkl", "abababababXl"],
    ["a byte differs whose source was not overwritten", "cpye", FORWARD_UP, "ababcdefghkl", "abXbabababkl"],
  ])("fails where %s", (_, mnemonic, registers, ours, theirs) => {
    expect(check(mnemonic, registers, ours, theirs)).toBe(false);
  });
});
