import { Machine, registryOf } from "@bfsim/core";
import plugin from "@bfsim/plugin-single-precision";
import { describe, expect, test } from "vitest";

const plugins = [plugin];
const registry = registryOf(plugins);

const [FIZ, AH, NEP, TOWARD_POSITIVE, TOWARD_NEGATIVE, FZ] = [1, 2, 4, 1 << 22, 2 << 22, 1 << 24];
const [IOC, IXC, IDC] = [0x01n, 0x10n, 0x80n];
const [ONE, TWO, THREE, QUIET_NAN, INFINITY] = [0x3f800000, 0x40000000, 0x40400000, 0x7fc00000, 0x7f800000];

/** Runs one instruction on 256-bit vectors. Arrays are the bits of `.s` lanes, which repeat to fill a register. */
function run(text, registers = {}, { sm = false, cpu = "max" } = {}) {
  const machine = new Machine({ vl: 256, svl: 256, plugins, cpu, state: sm ? { sm } : {} });
  for (const [name, value] of Object.entries(registers)) {
    if (Array.isArray(value)) machine.state.setBits(`${name}.s`, value);
    else machine.state.set(name, value);
  }
  machine.run([registry.parse(text)]);
  return machine.state;
}

describe("spellings", () => {
  // The words are llvm-mc's.
  test.each([
    ["fmov s0, #0.0", 0x1e2703e0],
    ["fmov d0, #0", 0x9e6703e0],
    ["fmov s0, 1.0e+0", 0x1e2e1000],
    ["fmov s0, #0x70", 0x1e2e1000],
    ["fmov s0, #0x1.0p0", 0x1e2e1000],
    ["fdup z0.s, #1", 0x25b9ce00],
    ["fcmp s0, #0.000", 0x1e202008],
    ["fcmeq v0.4s, v0.4s, #0", 0x4ea0d800],
    ["fcmle v0.4s, v1.4s, v2.4s", 0x6e21e440],
    ["fmla za.s[w8, 0], {z0.s-z1.s}, z0.s", 0xc1201800],
  ])("%s", (text, word) => expect(registry.parse(text)).toBe(word));

  test.each([
    ["fmov s0, #0.1", /n\/16/],
    ["fadd z0.s, p0/m, z0.s, #2.0", /0\.5 or 1\.0/],
    ["fmax z0.s, p0/m, z0.s, #-0.0", /0\.0 or 1\.0/],
    ["fcmp s0, #1.0", /0\.0/],
  ])("refuses %s", (text, message) => expect(() => registry.parse(text)).toThrow(message));
});

describe("FPCR.NEP", () => {
  const registers = {
    fpcr: NEP,
    z0: [ONE, 10, 11, 12],
    z1: [ONE, 20, 21, 22],
    z2: [TWO, 30, 31, 32],
    z3: [ONE, 40, 41, 42],
  };

  test.each([
    ["fneg s0, s1", [0xbf800000, 10, 11, 12]],
    ["fadd s0, s1, s2", [THREE, 20, 21, 22]],
    ["fcmgt s0, s1, s2", [0, 30, 31, 32]],
    ["fmadd s0, s1, s2, s3", [THREE, 40, 41, 42]],
    ["fmla s0, s1, v2.s[0]", [THREE, 10, 11, 12]],
    ["fmul s0, s1, v2.s[0]", [TWO, 20, 21, 22]],
    ["fcvtzs s0, s2", [2, 10, 11, 12]],
    ["fmov s0, s1", [ONE, 0, 0, 0]],
  ])("%s", (text, low) => expect(run(text, registers).bits("z0.s")).toEqual([...low, 0, 0, 0, 0]));

  test("counts in streaming mode only with FEAT_SME_FA64", () => {
    expect(run("fadd s0, s1, s2", registers, { sm: true }).bits("z0.s")[1]).toBe(0);
    expect(run("fadd s0, s1, s2", registers, { sm: true, cpu: "max+sme-fa64" }).bits("z0.s")[1]).toBe(20);
  });
});

describe("reductions", () => {
  // 2²⁴ + 1 rounds back to 2²⁴, so the order of the additions shows.
  const registers = { p0: [1], z1: [0x4b800000, ONE, ONE, ONE, 0, 0, 0, 0] };

  test("FADDV adds as a tree, and FADDA from the left", () => {
    expect(run("faddv s0, p0, z1.s", registers).lanes("z0.s")[0]).toBe(2 ** 24 + 2);
    expect(run("fadda s0, p0, s0, z1.s", registers).lanes("z0.s")[0]).toBe(2 ** 24);
  });

  test.each([
    ["faddv", 0, 0],
    ["fmaxv", 0, 0xff800000],
    ["fminv", 0, INFINITY],
    ["fmaxnmv", 0, QUIET_NAN],
    ["fminnmv", AH, 0xffc00000],
  ])("%s of no lanes under FPCR %i", (mnemonic, fpcr, identity) => {
    expect(run(`${mnemonic} s0, p0, z1.s`, { fpcr, z1: [ONE] }).bits("z0.s")[0]).toBe(identity);
  });
});

describe("conversions", () => {
  test.each([
    ["fcvtzs x0, s1", 0, 0x5f000000, 2n ** 63n - 1n, IOC],
    ["fcvtzs x0, s1", 0, 0xdf000000, 2n ** 63n, 0n],
    ["fcvtzu x0, s1", 0, INFINITY, 2n ** 64n - 1n, IOC],
    ["fcvtzs w0, s1", 0, 0x4f000000, 2n ** 31n - 1n, IOC],
    ["fcvtzs w0, s1", 0, 0xbfc00000, 2n ** 32n - 1n, IXC],
    ["fcvtzu w0, s1", 0, 0xbf000000, 0n, IXC],
    ["fcvtzu w0, s1", 0, 0xbf800000, 0n, IOC],
    ["fcvtzs x0, s1", 0, QUIET_NAN, 0n, IOC],
    ["fcvtzs w0, s1, #4", 0, THREE, 48n, 0n],
    ["fcvtzs w0, s1", FZ, 1, 0n, IDC],
    ["fcvtzs w0, s1", FZ | AH, 1, 0n, IXC],
    ["fcvtzs w0, s1", FIZ, 1, 0n, 0n],
  ])("%s under FPCR %i of %i", (text, fpcr, pattern, integer, flags) => {
    const state = run(text, { fpcr, z1: [pattern] });
    expect([state.get("x0"), state.get("fpsr")]).toEqual([integer, flags]);
  });

  // Going through a double would lose the last bit of each of these, and round twice.
  test.each([
    ["scvtf", 0, 2n ** 62n + 2n ** 38n + 1n, 0x5e800001],
    ["ucvtf", TOWARD_POSITIVE, 2n ** 63n + 1n, 0x5f000001],
    ["scvtf", TOWARD_NEGATIVE, BigInt.asUintN(64, -(2n ** 62n) - 1n), 0xde800001],
  ])("%s under FPCR %i rounds %s once", (mnemonic, fpcr, x1, pattern) => {
    const state = run(`${mnemonic} s0, x1`, { fpcr, x1 });
    expect([state.bits("z0.s")[0], state.get("fpsr")]).toEqual([pattern, IXC]);
  });
});

describe("comparisons", () => {
  test.each([
    ["fcmp s0, s1", 0n],
    ["fcmpe s0, s1", IOC],
    ["fccmpe s0, s1, #3, eq", 0n],
    ["fccmpe s0, s1, #0, ne", IOC],
  ])("%s of a quiet NaN", (text, flags) => {
    const state = run(text, { z1: [QUIET_NAN] });
    expect([state.get("nzcv"), state.get("fpsr")]).toEqual([0x30000000n, flags]);
  });

  test("a predicate may be its own governor, and inactive lanes raise nothing", () => {
    const state = run("fcmgt p0.s, p0/z, z1.s, #0.0", { p0: [1, 1, 0, 0], z1: [ONE, 0, QUIET_NAN, ONE] });
    expect([state.bits("p0.s"), state.get("fpsr")]).toEqual([[1, 0, 0, 0, 1, 0, 0, 0], 0n]);
  });
});

test("a list may hold its own single operand", () => {
  const state = run("fmul { z0.s, z1.s }, { z0.s, z1.s }, z0.s", { z0: [TWO], z1: [THREE] }, { sm: true });
  expect([state.lanes("z0.s")[7], state.lanes("z1.s")[7]]).toEqual([4, 6]);
});

test.each(["fadd v0.4s, v1.4s, v2.4s", "fmla s0, s1, v2.s[0]", "fadda s0, p0, s0, z1.s"])(
  "%s is illegal in streaming mode",
  (text) => expect(() => run(text, {}, { sm: true })).toThrow(/illegal in streaming mode/),
);

test.each(["fabs", "fneg"])("vector %s keeps the sign of a NaN under FPCR.AH", (mnemonic) => {
  const state = run(`${mnemonic} v0.2s, v1.2s`, { fpcr: AH, z1: [0xffc00001, 0xbf800000] });
  expect(state.bits("z0.s").slice(0, 2)).toEqual([0xffc00001, ONE]);
});

// QEMU lacks these forms, so each is held to a sibling that is checked against it.
describe("forms of SVE2.2 and SME2.2", () => {
  const mixed = [0xc0490fdb, 0x7f800001, 1, 0x5f800000, THREE, 0x80000000, 0x3eaaaaab, 0xff800000];

  test.each([
    ...["fabs", "fneg", "fsqrt", "scvtf", "ucvtf", "fcvtzs", "fcvtzu"].map((name) => `${name} z0.s, p0/z, z1.s`),
    ...["scvtf", "ucvtf"].map((name) => `${name} z0.s, p0/z, z1.d`),
    ...["fcvtzs", "fcvtzu"].map((name) => `${name} z0.d, p0/z, z1.s`),
  ])("%s is as if merged into zeros", (text) => {
    const registers = { p0: [1, 1, 0, 1, 1, 0, 1, 0], z1: mixed };
    const zeroed = run(text, { ...registers, z0: [0xffffffff] });
    const merged = run(text.replace("/z", "/m"), registers);
    expect([zeroed.bits("z0.s"), zeroed.get("fpsr")]).toEqual([merged.bits("z0.s"), merged.get("fpsr")]);
  });

  test.each([
    ["fmul { z0.s, z1.s }, { z4.s, z5.s }, z8.s", 2, 0],
    ["fmul { z0.s, z1.s }, { z4.s, z5.s }, { z8.s, z9.s }", 2, 1],
    ["fmul { z0.s - z3.s }, { z4.s - z7.s }, z8.s", 4, 0],
    ["fmul { z0.s - z3.s }, { z4.s - z7.s }, { z8.s - z11.s }", 4, 1],
  ])("%s is one FMUL a register", (text, count, step) => {
    const rotated = (by) => mixed.map((_, lane) => mixed[(lane + by) % 8]);
    const registers = Object.fromEntries(mixed.map((_, index) => [`z${4 + index}`, rotated(index)]));
    const state = run(text, registers, { sm: true });
    for (let r = 0; r < count; r++) {
      const single = run(`fmul z0.s, z${4 + r}.s, z${8 + step * r}.s`, registers);
      expect(state.bits(`z${r}.s`)).toEqual(single.bits("z0.s"));
    }
  });
});

describe("edges of conversions and estimates", () => {
  const [OFC, UFC, AHP] = [0x04n, 0x08n, 1 << 26];
  test.each([
    ["fcvt h0, s1", 0x477ff000, 0, 0x7c00, OFC | IXC],
    ["fcvt h0, s1", 0x477ff000, TOWARD_NEGATIVE, 0x7bff, IXC],
    ["fcvt h0, s1", INFINITY, AHP, 0x7fff, IOC],
    ["fcvt h0, s1", 0x387ff800, 0, 0x0400, UFC | IXC],
    ["fcvt h0, s1", 0x387ff800, AH, 0x0400, IXC],
    ["fcvt s0, h1", 0x7c01, 0, 0x7fc02000, IOC],
    ["frintn s0, s1", 0x40200000, 0, TWO, 0n],
    ["frinta s0, s1", 0x40200000, 0, THREE, 0n],
    ["frintx s0, s1", 0xbe800000, 0, 0x80000000, IXC],
    ["frecpe s0, s1", ONE, 0, 0x3f7f8000, 0n],
    ["frecpe s0, s1", ONE, AH, 0x3f7ff000, 0n],
    ["frecpe s0, s1", 1, 0, INFINITY, OFC | IXC],
    ["frsqrts s0, s1, s2", INFINITY, 0, 0x3fc00000, 0n],
  ])("%s of %i under FPCR %i", (text, z1, fpcr, result, flags) => {
    const state = run(text, { z1: [z1], fpcr });
    expect([Number(state.bits("z0.s")[0]), state.get("fpsr")]).toEqual([result, flags]);
  });
});
