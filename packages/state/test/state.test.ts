import { describe, expect, test } from "vitest";
import { conditionTable, InputError, State } from "../src/index.js";

describe("lanes", () => {
  test("a short list repeats, and 0x means bits", () => {
    const state = State.fromJSON({ vl: 128, "z1.h": "1.5,-2,nan,0x7f81" });
    expect(state.bits("z1.h")).toEqual([0x3fc0, 0xc000, 0x7fc0, 0x7f81, 0x3fc0, 0xc000, 0x7fc0, 0x7f81]);
    expect(state.toJSON().z1).toBe("c03f00c0c07f817fc03f00c0c07f817f");
  });

  test("decimal text is rounded once, and a JSON −0 keeps its sign", () => {
    const state = State.fromJSON({ "z0.h": ["1.00390625000000000001", -0], "z1.s": 0.1 });
    expect(state.bits("z0.h").slice(0, 2)).toEqual([0x3f81, 0x8000]);
    expect(state.bits("z1.s")[0]).toBe(0x3dcccccd);
  });

  test("a predicate has a bit for each byte", () => {
    const state = State.fromJSON({ vl: 128, "p2.s": "1,0,0,1" });
    expect(state.toJSON().p2).toBe("0110");
    expect(state.bits("p2.h")).toEqual([1, 0, 0, 0, 0, 0, 1, 0]);
  });

  test("row r of tile t with n-byte elements is vector r·n + t", () => {
    const state = new State({ svl: 128 });
    state.setLanes("za1.s[2]", [5]);
    expect(Object.keys(state.toJSON())).toEqual(["vl", "svl", "za[9]"]);
    expect(state.lanes("za1.s").indexOf(5)).toBe(8);
  });

  test("what it returns is a copy", () => {
    const state = new State();
    state.bytes("z0").fill(1);
    expect(state.toJSON()).toEqual({ vl: 512, svl: 512 });
  });
});

describe("modes", () => {
  test("a change of PSTATE.SM clears Z, P and FPMR, and sets FPSR", () => {
    const state = State.fromJSON({ vl: 128, svl: 256, "z3.h": 1, "p1.b": 1, fpmr: 1, "za[0].h": 1, x0: 1 });
    state.sm = true;
    expect(state.toJSON()).toEqual({
      vl: 128,
      svl: 256,
      sm: true,
      fpsr: "0x800009f",
      x0: "0x1",
      "za[0]": "803f".repeat(16),
    });
    expect(state.lanes("z3.h")).toHaveLength(16);
  });

  test("setting a mode to what it is does nothing, and turning ZA on clears it", () => {
    const state = State.fromJSON({ sm: true, za: true, "z0.h": 1, "za[0].h": 1 });
    const before = state.snapshot();
    state.sm = true;
    state.za = true;
    expect(state.changesSince(before)).toEqual({});
    state.za = false;
    state.za = true;
    expect(state.changesSince(before)).toEqual({ "za[0]": "00".repeat(64) });
  });

  test("a control reads as zero without its feature, as do the trap enables", () => {
    expect(State.fromJSON({ fpcr: "0xffffffff" }).get("fpcr")).toBe(0x07c8_2007n);
    expect(State.fromJSON({ fpcr: "0x2007" }, "max+noafp").get("fpcr")).toBe(0x2000n);
    expect(State.fromJSON({ fpcr: "0x2007" }, "max+noebf16").get("fpcr")).toBe(0x7n);
  });
});

describe("the JSON form", () => {
  const json = {
    vl: 128,
    svl: 128,
    sm: true,
    fpcr: "0x400000",
    nzcv: "0x60000000",
    sp: "0x1000",
    x30: "0xffffffffffffffff",
    z31: "000102030405060708090a0b0c0d0e0f",
    p15: "a55a",
    "za[15]": "ff".repeat(16),
    "mem[0xffff000000000000]": "c0ffee",
  };

  test("reads back as it was written", () => expect(State.fromJSON(json).toJSON()).toEqual(json));

  test("takes numbers as JSON numbers, decimal or hex, and names in any case", () => {
    const state = State.fromJSON({ X0: 10, x1: "18446744073709551615", x2: "-2", W3: -1, VL: "256" });
    expect(["x0", "x1", "x2", "x3"].map((name) => state.get(name))).toEqual([
      10n,
      2n ** 64n - 1n,
      2n ** 64n - 2n,
      2n ** 32n - 1n,
    ]);
    expect(state.vl).toBe(256);
  });

  test("a snapshot restores registers and memory", () => {
    const state = State.fromJSON(json);
    const snapshot = state.snapshot();
    state.assign({ x30: 0, "mem[0xffff000000000000]": "000000", "mem[16]": "01" });
    expect(state.changesSince(snapshot)).toEqual({
      x30: "0x0",
      "mem[0x10]": "01",
      "mem[0xffff000000000000]": "000000",
    });
    state.restore(snapshot);
    expect(state.toJSON()).toEqual(json);
  });

  test("snapshots from before and after ZA is first used restore and compare either way", () => {
    const state = new State({ svl: 128 });
    const blank = state.snapshot();
    state.setBits("za[3].b", [1]);
    const used = state.snapshot();
    expect(state.changesSince(blank)).toEqual({ "za[3]": "01".repeat(16) });
    state.restore(blank);
    expect(state.changesSince(used)).toEqual({ "za[3]": "00".repeat(16) });
    state.restore(used);
    expect(state.toJSON()["za[3]"]).toBe("01".repeat(16));
    state.reset();
    expect(state.bits("za[3].b")[0]).toBe(0);
  });

  test.each([
    [{ z32: "00" }, 'unknown register "z32": Z registers run from 0 to 31'],
    [{ fpcs: 0 }, 'unknown register "fpcs"; did you mean "fpcr"?'],
    [{ x31: 0 }, 'unknown register "x31"'],
    [{ vl: 384 }, "vl: 384 is no vector length"],
    [{ vl: 128, z0: "0011" }, "z0: with vl 128 it has 16 bytes, not 2"],
    [{ z0: "1.5" }, 'z0: expected bytes in memory order as hex digits, but character 2 is "."'],
    [{ svl: 128, "za[16]": "" }, "with svl 128, ZA vectors run from 0 to 15"],
    [{ vl: 128, "z0.s": "1,2,3,4,5" }, "z0.s: expected 1 to 4 lanes, not 5"],
    [{ "z0.h": "1,two" }, 'z0.h lane 1: expected a number, inf, nan or 0x bits, not "two"'],
    [{ "z0.h": "0x10000" }, "does not fit in 16 bits"],
    [{ x0: 2 ** 53 }, "x0: a JSON number past 2^53 is not exact"],
    [{ x0: 1, X0: 2 }, "x0 is given twice"],
    [{ z0: "00".repeat(64), "z0.h": 1 }, "z0 is given twice"],
    [{ x1: 1, w1: 2 }, "x1 is given twice"],
    [{ sm: "maybe" }, "sm: expected true or false"],
    [{ nzcv: 4 }, "nzcv: the flags are bits 31 to 28"],
    [{ "mem[0x10]": "0000", "mem[0x11]": "00" }, "cannot map mem[0x11]: it overlaps mem[0x10]"],
    [[], "a state is a JSON object"],
  ])("refuses %j by name", (bad, message) => {
    expect(() => State.fromJSON(bad)).toThrow(message);
    expect(() => State.fromJSON(bad)).toThrow(InputError);
  });

  test("a refused assignment changes nothing", () => {
    const state = State.fromJSON(json);
    expect(() => state.assign({ x0: 5, "mem[0]": "00", z0: "bad" })).toThrow(InputError);
    expect(state.toJSON()).toEqual(json);
  });
});

test("states never share anything, in one arena or across many", () => {
  const states = Array.from({ length: 400 }, (_, n) =>
    State.fromJSON({ x0: n, "z31.s": n, "za[63].s": n, "mem[0]": "00".repeat(n + 1) }),
  );
  expect(
    states.map((state) => [Number(state.get("x0")), state.lanes("z31.s")[15], state.lanes("za[63].s")[15]]),
  ).toEqual(states.map((_, n) => [n, n, n]));
});

test.each([
  ["eq", 0, [0b0100], [0b1011]],
  ["hi", 8, [0b0010], [0b0110, 0b0000]],
  ["lt", 11, [0b1000, 0b0001], [0b1001, 0b0000]],
  ["le", 13, [0b0100, 0b1000], [0b0000, 0b1001]],
  ["nv", 15, [0b0000, 0b1111], []],
])("the condition %s", (_, condition, holding, failing) => {
  const holds = (nzcv) => (conditionTable(condition) >> nzcv) & 1;
  expect([...holding, ...failing].map(holds)).toEqual([...holding.map(() => 1), ...failing.map(() => 0)]);
});
