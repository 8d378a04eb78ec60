import { describe, expect, test } from "vitest";
import { loaded, run } from "./machine.js";

const fault = (kind) => expect.objectContaining({ kind });

describe("branches", () => {
  test("a loop runs often enough to be compiled", () => {
    expect(run("mov x0, #0; add x0, x0, x1; subs x1, x1, #1; bgt #-8", { x1: 1000 }).get("x0")).toBe(500500n);
  });

  test.each([
    ["cbz w1", 1n << 32n, true],
    ["cbz x1", 1n << 32n, false],
    ["cbnz w1", 1n << 32n, false],
    ["cbnz x1", 1n << 32n, true],
    ["tbnz x1, #63", 1n << 63n, true],
    ["tbnz x1, #31", 1n << 63n, false],
    ["tbz w1, #31", 1n << 31n, false],
    ["tbz x1, #32", 1n, true],
  ])("%s with %s", (branch, x1, taken) => {
    expect(run(`${branch}, #8; mov x0, #1`, { x1 }).get("x0")).toBe(taken ? 0n : 1n);
  });

  test.each(["ret", "retaa", "retab", "br x30"])("%s returns from BL", (back) => {
    const state = run(`bl #12; add x0, x0, #1; b #20; paciasp; mov x0, #41; autiasp; ${back}`, { pc: 0x1000 });
    expect([state.get("x0"), state.get("x30")]).toEqual([42n, 0x1004n]);
  });

  test("BLR reads the link register before it writes it", () => {
    const state = run("blr x30", { pc: 0x1000, x30: 0x5_0000_2000n });
    expect([state.get("pc"), state.get("x30")]).toEqual([0x5_0000_2000n, 0x1004n]);
  });

  test("addresses carry past 32 bits", () => {
    const state = run("adr x0, #9; adrp x1, #4096; bl #16", { pc: 0xffff_fff8n });
    expect(["x0", "x1", "x30", "pc"].map((name) => state.get(name) - 2n ** 32n)).toEqual([1n, 0n, 4n, 16n]);
  });
});

describe("exceptions", () => {
  test.each([
    ["svc #0", "system-call"],
    ["brk #1", "breakpoint"],
    ["udf #0", "undefined"],
  ])("%s is a %s fault", (source, kind) => {
    expect(() => run(source)).toThrow(fault(kind));
  });

  test("SVC calls the supervisor and goes on", () => {
    const machine = loaded("svc #7; add x0, x0, #1");
    machine.state.cpu.supervisor = (immediate) => machine.state.set("x0", immediate);
    machine.resume();
    expect(machine.state.get("x0")).toBe(8n);
  });
});

describe("system registers", () => {
  test.each([
    ["nzcv", 0xf000_0000n],
    ["fpsr", 0x0800_009fn],
    ["svcr", 3n],
    ["tpidr2_el0", 2n ** 64n - 1n],
  ])("%s keeps only its own bits", (name, kept) => {
    expect(run(`mov x0, #-1; msr ${name}, x0; mrs x0, ${name}`).get("x0")).toBe(kept);
  });

  test.each([
    ["smstart", 3n],
    ["smstart sm", 1n],
    ["smstart za", 2n],
    ["smstart; smstop sm", 2n],
    ["smstart; smstop za", 1n],
    ["smstart; smstop", 0n],
  ])("SVCR after %s", (source, svcr) => {
    expect(run(`${source}; mrs x0, svcr`).get("x0")).toBe(svcr);
  });

  test("only a change of streaming mode resets FPSR", () => {
    const state = run("smstart sm; mrs x0, fpsr; msr fpsr, xzr; smstart; mrs x1, fpsr");
    expect([state.get("x0"), state.get("x1")]).toEqual([0x0800_009fn, 0n]);
  });

  test.each(["smstart", "mrs x0, svcr", "msr tpidr2_el0, x0", "mrs x0, fpmr"])("%s needs its feature", (source) => {
    expect(() => run(source, {}, { cpu: "neoverse-v2" })).toThrow(fault("undefined"));
  });
});

describe("the check for unwritten registers", () => {
  test.each(["eor x0, x1, x1", "sub w0, w1, w1", "movk x0, #1", "bfi x0, xzr, #1, #2"])("lets %s pass", (source) => {
    expect(() => run(source, {}, { checkUnwritten: true })).not.toThrow();
  });

  test.each(["eor x0, x1, x1, lsl #1", "add x0, xzr, x1, lsr #1", "ret"])("stops %s", (source) => {
    expect(() => run(source, {}, { checkUnwritten: true })).toThrow(fault("unwritten"));
  });
});
