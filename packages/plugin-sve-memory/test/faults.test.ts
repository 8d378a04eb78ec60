import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-sve-memory";
import { describe, expect, test } from "vitest";

const plugins = [plugin];
const BYTES = Array.from({ length: 10 }, (_, at) => 0x80 + at);
const FILLED = "ee".repeat(16);
/** Predicates, by the halfwords that are active. */
const FIRST_FIVE = "5501";
const FIRST_SIX = "5505";
const SECOND_AND_FIFTH = "0401";
/** Counters of halfwords. */
const FIVE = "1600";
const SIX = "1a00";

// An observer of memory sends every access the slow way.
describe.each([
  ["in place", undefined],
  ["observed", { memory() {} }],
])("%s", (_, observer) => {
  /** Runs beside a buffer of five halfwords. */
  function attempt(source, registers, address = 0x1000n) {
    const state = { sm: true, x0: `0x${address.toString(16)}`, z0: FILLED, z1: FILLED, z8: FILLED, ...registers };
    const machine = new Machine({ plugins, vl: 128, svl: 128, state, observer });
    const { memory } = machine.state;
    memory.map({ address, name: "buffer", contents: Uint8Array.from(BYTES) });
    let fault = "";
    try {
      machine.run([machine.registry.parse(source)]);
    } catch (error) {
      fault = error.message;
    }
    return { fault, z0: machine.state.bits("z0.h"), buffer: [...memory.read(address, BYTES.length)] };
  }

  test.each([
    ["ld1h { z0.h }, p0/z, [x0]", { p0: FIRST_FIVE }, [0x8180, 0x8382, 0x8584, 0x8786, 0x8988, 0, 0, 0]],
    ["ld1h { z0.h }, p0/z, [x0]", { p0: SECOND_AND_FIFTH }, [0, 0x8382, 0, 0, 0x8988, 0, 0, 0]],
    ["ld1h { z0.h, z8.h }, pn8/z, [x0]", { p8: FIVE }, [0x8180, 0x8382, 0x8584, 0x8786, 0x8988, 0, 0, 0]],
    ["ld1rqh { z0.h }, p0/z, [x0]", { p0: SECOND_AND_FIFTH }, [0, 0x8382, 0, 0, 0x8988, 0, 0, 0]],
    ["ld1h { z0.h }, p0/z, [x0, x1, lsl #1]", { p0: "0400", x1: "0xffffffffffffffff" }, [0, 0x8180, 0, 0, 0, 0, 0, 0]],
    ["ld1rh { z0.h }, p0/z, [x0, #100]", {}, [0, 0, 0, 0, 0, 0, 0, 0]],
  ])("inactive lanes of %s are zero and do not fault", (source, registers, z0) => {
    expect(attempt(source, registers)).toEqual({ fault: "", z0, buffer: BYTES });
    expect(attempt(source, registers, 0xffff_fffdn)).toEqual({ fault: "", z0, buffer: BYTES });
  });

  test("a store leaves the memory of inactive lanes", () => {
    const { buffer } = attempt("st1h { z0.h }, p0, [x0]", { p0: SECOND_AND_FIFTH });
    expect(buffer).toEqual([0x80, 0x81, 0xee, 0xee, 0x84, 0x85, 0x86, 0x87, 0xee, 0xee]);
  });

  test.each([
    ["ld1h { z0.h }, p0/z, [x0]", "lane 5 cannot read"],
    ["st1h { z0.h }, p0, [x0]", "lane 5 cannot write"],
    ["ld2h { z0.h, z1.h }, p0/z, [x0]", "lane 2 cannot read"],
    ["st2h { z0.h, z1.h }, p0, [x0]", "lane 2 cannot write"],
    ["ld1h { z0.h, z1.h }, pn8/z, [x0]", "lane 5 cannot read"],
    ["stnt1h { z0.h, z8.h }, pn8, [x0]", "lane 5 cannot write"],
    ["ld1rw { z0.s }, p0/z, [x0, #8]", "cannot read"],
    ["ldr z0, [x0]", "cannot read"],
    ["str z0, [x0]", "cannot write"],
  ])("%s faults at the first byte past the end, and changes nothing", (source, message) => {
    expect(attempt(source, { p0: FIRST_SIX, p8: SIX })).toEqual({
      fault: expect.stringContaining(`${message} 0x100a: it is 1 byte past the end of buffer`),
      z0: Array(8).fill(0xeeee),
      buffer: BYTES,
    });
  });

  test("a prefetch does not fault", () => {
    expect(attempt("prfh pldl1keep, p0, [x0, #31, mul vl]", { p0: FIRST_SIX }).fault).toBe("");
  });
});

test("consecutive registers are apart when the other mode's vectors are longer", () => {
  const machine = new Machine({ plugins, vl: 128, svl: 512, state: { x0: "0x1000", p8: "0480" } });
  machine.state.memory.map({ address: 0x1000n, contents: Uint32Array.of(1, 2, 3, 4, 5, 6, 7, 8) });
  machine.run([machine.registry.parse("ld1w { z2.s, z3.s }, pn8/z, [x0]")]);
  expect(machine.state.bits("z3.s")).toEqual([5, 6, 7, 8]);
});
