// Compiled code assumes what usually holds. Each program here makes an assumption hold for long, and then breaks it.
import { Machine } from "@bfsim/core";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Engine } from "../src/engine.js";
import { warmUp } from "./support/warm-up.js";

warmUp();

afterEach(() => vi.restoreAllMocks());

const PASSES = 600;

/** The flags and some lanes after each pass go into X2 and Z31, so that one wrong pass shows. */
function expectAsInterpreted(body, vl) {
  const source = `
    ptrue p0.b; mov x0, #${PASSES}
    0: ${body}
    mrs x1, fpsr; ror x2, x2, #7; add x2, x2, x1; add z31.s, z31.s, z0.s
    subs x0, x0, #1; b.ne 0b`;
  const state = { vl, "z1.h": [1.5, -0.3, 2.7], "z2.h": [0.7, 1.1], "z3.h": [1, 2], "z4.h": ["0x7f81", 3e38, 1e-39] };
  const addSteps = vi.spyOn(Engine.prototype, "addSteps");
  const [interpreted, compiled] = ["never", "when-hot"].map((simd) => {
    const machine = new Machine({ simd, state });
    machine.run(source);
    return machine.state.toJSON();
  });
  expect(compiled).toEqual(interpreted);
  expect(addSteps.mock.calls.reduce((sum, [steps]) => sum + steps, 0)).toBeGreaterThan(PASSES);
}

/** Runs some instructions in one pass of eight, which is often enough for them to be compiled too. */
const seldom = (text) => `tst x0, #7; b.ne 1f; ${text}; 1:`;

describe.each([128, 512])("at %i bits", (vl) => {
  test.each([
    ["FPSR is cleared, and the next sum is inexact", `${seldom("msr fpsr, xzr")} bfadd z0.h, z1.h, z2.h`],
    ["FPSR is cleared between two sums", "fmul s5, s1, s2; msr fpsr, xzr; bfadd z0.h, z1.h, z2.h; fmul s5, s1, s2"],
    [
      "FPSR is cleared, and only a later sum is inexact",
      `${seldom("msr fpsr, xzr")} bfadd z0.h, z3.h, z3.h; mrs x3, fpsr; add x2, x2, x3; fmul s5, s1, s2`,
    ],
    ["operands are hard now and then", `mov z5.d, z1.d; ${seldom("mov z5.d, z4.d")} bfmul z0.h, z5.h, z5.h`],
    [
      "operands are hard from some pass on",
      "mov z5.d, z1.d; cmp x0, #300; b.hi 1f; mov z5.d, z4.d; 1: bfmul z0.h, z5.h, z2.h; fadd s6, s5, s5",
    ],
    [
      "FPCR changes under arithmetic",
      `${seldom("mrs x3, fpcr; add x3, x3, #0x400000; and x3, x3, #0xc00000; msr fpcr, x3")} bfadd z0.h, z1.h, z2.h`,
    ],
    ["FPCR changes under a read of it", `${seldom("lsl x3, x0, #15; msr fpcr, x3")} mrs x3, fpcr; add x2, x2, x3`],
  ])("%s", (_, body) => expectAsInterpreted(body, vl));

  test.each([
    "mov z5.d, z4.d",
    "mov z5.h, p0/m, z4.h",
    "mov v5.h[0], v4.h[0]",
    "fmov s5, s4",
    "insr z5.s, s4",
    "orr z5.d, z5.d, z4.d",
    "fneg z5.h, p0/m, z4.h",
    "zip1 z5.h, z4.h, z5.h",
  ])("what a block knows of a register's range ends with %s", (write) => {
    // Under FZ, only a check of its range tells that a subnormal operand is to be flushed.
    const start = "mov x3, #0x1000000; msr fpcr, x3; mov z4.h, #1; fmul s7, s1, s2; mov z5.d, z1.d";
    for (const use of ["mov z0.s, #0; bfmlalb z0.s, z5.h, z2.h", "bfadd z0.h, z5.h, z2.h", "bfmul z0.h, z5.h, z2.h"])
      expectAsInterpreted(`${start}; ${use}; add z30.s, z30.s, z0.s; ${write}; ${use}`, vl);
  });
});
