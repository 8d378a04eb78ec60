import { describe, expect, test } from "vitest";
import { loaded } from "./machine.js";

const ONES = 2n ** 64n - 1n;

// An observer of memory sends every access the slow way.
describe.each([
  ["in place", undefined],
  ["observed", { memory() {} }],
])("%s", (_, observer) => {
  function run(source, registers, options = {}) {
    const machine = loaded(source, registers, { observer, ...options });
    machine.resume();
    return machine.state;
  }

  test.each([
    ["ldrb w0, [x1, #1]", 0x81n],
    ["ldrsb w0, [x1, #1]", 0xffff_ff81n],
    ["ldrsh x0, [x1, #1]", 0xffff_ffff_ffff_8281n],
    ["ldr w0, [x1, #60]", 0xbfbe_bdbcn],
    ["ldrsw x0, #-4096", 0xffff_ffff_8382_8180n],
    ["ldar x0, [x1]", 0x8786_8584_8382_8180n],
  ])("%s", (source, x0) => {
    expect(run(source, { x0: ONES, x1: 0x1000, pc: 0x2000 }).get("x0")).toBe(x0);
  });

  test.each([
    ["ldrh w0, [x1, #16]", 0xffff_fff2n, 0n],
    ["ldrh w0, [x1, #-14]", 0x1_0000_0010n, 0n],
    ["ldrh w0, [x1, x2, lsl #1]", 2n, 0x8000_0000n],
    ["ldrh w0, [x1, x2]", 0x1_0000_0003n, ONES],
    ["ldrh w0, [x1, w2, sxtw #1]", 0x1_0000_0004n, 0x5_ffff_ffffn],
    ["ldrh w0, [x1, w2, uxtw]", 3n, 0x5_ffff_ffffn],
  ])("the address of %s carries past 32 bits", (source, x1, x2) => {
    expect(run(source, { x1, x2 }, { address: 0xffff_ffe0n }).get("x0")).toBe(0xa3a2n);
  });

  test.each([
    ["ldr x0, [x1], #16", 0xffff_fffcn, 0x1_0000_000cn, 0xa3a2_a1a0_9f9e_9d9cn],
    ["ldr x0, [x1, #-16]!", 0x1_0000_000cn, 0xffff_fffcn, 0xa3a2_a1a0_9f9e_9d9cn],
  ])("%s straddles 2³², and so does its writeback", (source, before, after, x0) => {
    const state = run(source, { x1: before }, { address: 0xffff_ffe0n });
    expect([state.get("x0"), state.get("x1")]).toEqual([x0, after]);
  });

  test("a pair may be loaded over its base", () => {
    const state = run("ldp w1, w2, [x1]", { x1: 0x1000 });
    expect([state.get("x1"), state.get("x2")]).toEqual([0x8382_8180n, 0x8786_8584n]);
  });

  test("a push stores zero for XZR and moves SP", () => {
    const state = run("stp xzr, x0, [sp, #-16]!", { x0: 0x0102, sp: 0x1040 });
    expect([...new BigUint64Array(state.memory.read(0x1030n, 16).buffer)]).toEqual([0n, 0x0102n]);
    expect(state.get("sp")).toBe(0x1030n);
  });

  test.each(Object.entries({ b: 1, h: 2, s: 4, d: 8, q: 16 }))(
    "LDR of %s clears the rest of a streaming Z",
    (r, size) => {
      const machine = loaded(`ldr ${r}1, [x1]`, { x1: 0x1000 }, { observer, vl: 128, svl: 1024, state: { sm: true } });
      machine.state.setBytes("z1", new Uint8Array(128).fill(1));
      machine.resume();
      expect([...machine.state.bytes("z1")]).toEqual(
        Array.from({ length: 128 }, (_, at) => (at < size ? 0x80 + at : 0)),
      );
    },
  );
});

describe("a fault changes nothing", () => {
  function expectFault(source, x1, fault, options = {}) {
    const machine = loaded(source, { x0: ONES, x1, x2: ONES }, options);
    const before = machine.state.toJSON();
    const memory = machine.state.memory.read(0x1000n, 64);
    expect(() => machine.resume()).toThrow(expect.objectContaining(fault));
    expect(machine.state.toJSON()).toEqual(before);
    expect(machine.state.memory.read(0x1000n, 64)).toEqual(memory);
  }

  test.each([
    ["ldr x0, [x1], #8", 0x1039],
    ["str x0, [x1, #1]!", 0x1038],
    ["ldp x0, x2, [x1], #16", 0x1031],
    ["stp x0, x2, [x1]", 0x1031],
    ["ldp q0, q1, [x1]", 0x1021],
    ["ldrb wzr, [x1]", 0x1040],
  ])("%s, one byte past the end", (source, x1) => expectFault(source, x1, { kind: "memory", badAddress: 0x1040n }));

  test("a store to read-only memory", () => {
    expectFault("strb w0, [x1], #1", 0x1000, { kind: "memory", badAddress: 0x1000n }, { permissions: "r" });
  });

  test("an ordered access across 16 bytes", () => {
    expectFault("stlr x0, [x1]", 0x1009, { kind: "memory", badAddress: 0x1009n });
  });

  test.each(["ldnp x0, x0, [x1]", "ldp x0, x0, [x1], #16", "ldpsw x0, x1, [x1], #8"])(
    "%s, which LLVM assembles",
    (source) => {
      expectFault(source, 0x1000, { kind: "unpredictable" });
    },
  );
});

test.each(["prfm pldl1keep, [x5]", "prfum pstl2strm, [x5, #-1]", "prfm #7, [x5, x6]", "rprfm pldkeep, x6, [x5]"])(
  "%s does not fault on unmapped memory or unwritten registers",
  (source) => {
    expect(loaded(source, {}, { checkUnwritten: true }).resume()).toBe("finished");
  },
);
