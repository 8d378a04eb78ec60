import { Machine, registryOf } from "@bfsim/core";
import plugin from "@bfsim/plugin-advsimd-data";
import { describe, expect, test } from "vitest";

const plugins = [plugin];
const registry = registryOf(plugins);

function machineWith(options = {}) {
  const machine = new Machine({ vl: 256, svl: 256, plugins, ...options });
  const run = (...lines) => machine.run(lines.map((line) => registry.parse(line)));
  return { state: machine.state, run };
}

const counting = (length, first = 0) => Array.from({ length }, (_, index) => first + index);

describe("spellings", () => {
  // The words are llvm-mc's.
  test.each([
    ["mov v0.4s, v1.4s", 0x4ea11c20],
    ["not v0.8b, v1.8b", 0x2e205820],
    ["uxtl2 v0.4s, v1.8h", 0x6f10a420],
    ["cmle v0.4s, v1.4s, v2.4s", 0x4ea13c40],
    ["umov w0, v1.s[1]", 0x0e0c3c20],
    ["movi v0.2d, #-1", 0x6f07e7e0],
    ["shll v0.4s, v1.4h, #0x10", 0x2e613820],
    ["ld1 {v0.1d-v3.1d}, [x0], #0x20", 0x0cdf2c00],
  ])("%s", (text, word) => expect(registry.parse(text)).toBe(word));

  test.each([
    ["ld1 { v0.4s }, [x0], #8", /operand 3/],
    ["ld1 { v0.s }[1], [x0], #8", /operand 3/],
    ["ld2 { v0.1d, v1.1d }, [x0]", /operand 1/],
    ["shll v0.4s, v1.4h, #8", /operand 3/],
    ["addv h0, v1.4s", /operand 2/],
    ["movi d0, #1", /each 0x00 or 0xff/],
  ])("refuses %s", (text, message) => expect(() => registry.parse(text)).toThrow(message));
});

describe("structures", () => {
  function withBuffer(address, size, options) {
    const { state, run } = machineWith(options);
    state.memory.map({ address, contents: Uint8Array.from(counting(size)), name: "buffer" });
    state.set("x0", address);
    return { state, run };
  }

  test("a list wraps from v31 to v0, and the rest of each Z register is cleared", () => {
    const { state, run } = withBuffer(0x10000n, 16);
    state.setBits("z0.b", [0xff]);
    run("ld2 { v31.4h, v0.4h }, [x0]");
    expect(state.bits("z31.h").slice(0, 4)).toEqual([0x0100, 0x0504, 0x0908, 0x0d0c]);
    expect(state.bits("z0.h")).toEqual([0x0302, 0x0706, 0x0b0a, 0x0f0e, ...Array(12).fill(0)]);
  });

  test.each(["ld1 { v0.4s, v1.4s }, [x0], #32", "st1 { v0.4s, v1.4s }, [x0], #32"])(
    "%s faults at the first byte out of bounds, and changes nothing",
    (text) => {
      const { state, run } = withBuffer(0x10000n, 26);
      expect(() => run(text)).toThrow(/lane 2 cannot \w+ 0x1001a: it is 1 byte past the end of buffer/);
      expect(state.get("x0")).toBe(0x10000n);
      expect(state.bits("z0.s")).toEqual(Array(8).fill(0));
      expect([...state.memory.read(0x10000n, 26)]).toEqual(counting(26));
    },
  );

  test("a load to one lane keeps the other lanes of V, but no more of Z", () => {
    const { state, run } = withBuffer(0x10000n, 4);
    state.setBits("z0.s", [7]);
    run("ld1 { v0.s }[2], [x0]");
    expect(state.bits("z0.s")).toEqual([7, 7, 0x03020100, 7, 0, 0, 0, 0]);
  });

  test("an access and its post-index carry past 32 bits", () => {
    const { state, run } = withBuffer(0xffff_fffbn, 32);
    state.set("x1", BigInt.asUintN(64, -16n));
    run("ld1 { v0.16b }, [x0], #16", "st1 { v0.16b }, [x0], x1");
    expect(state.get("x0")).toBe(0xffff_fffbn);
    expect([...state.memory.read(0xffff_fffbn, 32)]).toEqual([...counting(16), ...counting(16)]);
  });

  test("a base register may be its own offset", () => {
    const { state, run } = withBuffer(0x1_8000_0000n, 4);
    run("ld1r { v0.4s }, [x0], x0");
    expect(state.get("x0")).toBe(0x3_0000_0000n);
    expect(state.bits("z0.s").slice(3, 5)).toEqual([0x03020100, 0]);
  });
});

test.each([
  ["zip1 v0.8h, v0.8h, v0.8h", [0, 1, 0, 1, 2, 3, 2, 3, 4, 5, 4, 5, 6, 7, 6, 7]],
  ["ext v0.16b, v0.16b, v0.16b, #3", [...counting(13, 3), 0, 1, 2]],
  ["xtn2 v0.16b, v0.8h", [...counting(8), 0, 2, 4, 6, 8, 10, 12, 14]],
  ["uxtl v0.8h, v0.8b", [0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7, 0]],
  ["shll v0.8h, v0.8b, #8", [0, 0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7]],
  ["ushr v0.4s, v0.4s, #32", Array(16).fill(0)],
  ["sri v0.4s, v0.4s, #32", counting(16)],
])("%s works in place", (text, expected) => {
  const { state, run } = machineWith();
  state.setBits("z0.b", counting(32));
  run(text);
  expect(state.bits("z0.b")).toEqual([...expected, ...Array(16).fill(0)]);
});

test("streaming mode allows only moves of element 0 to a general register", () => {
  const { state, run } = machineWith({ state: { sm: true } });
  state.setBits("z1.h", [0x8001]);
  run("smov x0, v1.h[0]");
  expect(state.get("x0")).toBe(0xffff_ffff_ffff_8001n);
  for (const text of ["umov w0, v1.h[1]", "mov v0.16b, v1.16b", "ld1 { v0.4s }, [x0]"]) {
    expect(() => run(text)).toThrow(/illegal in streaming mode/);
  }
});

test("zeroing idioms and inserts read no unwritten register, but accumulators do", () => {
  const { run } = machineWith({ checkUnwritten: true });
  run("eor v0.16b, v0.16b, v0.16b", "sub v1.4s, v1.4s, v1.4s", "mov v2.s[1], v0.s[0]");
  expect(() => run("mla v3.4s, v1.4s, v2.4s")).toThrow(/z3/);
});

test.each(["bit v1.16b, v0.16b, v0.16b", "sli v1.4s, v0.4s, #3", "tbx v1.8b, { v0.16b }, v0.8b", "xtn2 v1.8h, v0.4s"])(
  "%s may keep bits that nothing has written",
  (text) => expect(() => machineWith({ checkUnwritten: true }).run("movi v0.4s, #1", text)).not.toThrow(),
);

test.each([
  ["sqadd v0.4s, v1.4s, v1.4s", true],
  ["sqadd v0.2s, v1.2s, v1.2s", false],
  ["sqadd s0, s1, s1", false],
  ["sqdmull2 v0.2d, v1.4s, v1.4s", true],
  ["sqdmull v0.2d, v1.2s, v1.2s", false],
  ["sqxtn s0, d1", false],
])("only the lanes that %s uses can set FPSR.QC", (text, saturates) => {
  const { state, run } = machineWith();
  state.setBits("z1.s", [1, 0, 0, 0x8000_0000, 0x8000_0000, 0x8000_0000, 0x8000_0000, 0x8000_0000]);
  run(text);
  expect(Number(state.get("fpsr"))).toBe(saturates ? 1 << 27 : 0);
});
