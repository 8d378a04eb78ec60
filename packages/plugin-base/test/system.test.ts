import { describe, expect, test } from "vitest";
import { loaded, run } from "./machine.js";

describe("ID registers", () => {
  // Put together by hand from the fields in the manual's D24.2.
  test.each([
    ["max", "midr_el1", 0x000f_0000n],
    ["max", "mpidr_el1", 0x8000_0000n],
    ["max", "s3_0_c0_c7_7", 0n],
    ["neoverse-v1", "id_aa64pfr0_el1", 0x1_0011_0011n],
    ["neoverse-v1", "id_aa64isar0_el1", 0x0011_1000_1021_0000n],
    ["neoverse-v1", "id_aa64isar1_el1", 0x0010_1000_0021_1000n],
    ["neoverse-v1", "id_aa64smfr0_el1", 0n],
    ["neoverse-v2", "id_aa64zfr0_el1", 0x1000_0011_0001n],
    ["apple-m4", "id_aa64pfr0_el1", 0x0011_0011n],
    ["apple-m4", "id_aa64pfr1_el1", 0x0200_0000n],
    ["apple-m4", "id_aa64smfr0_el1", 0x01f1_50ff_0000_0000n],
    ["apple-m5", "id_aa64isar2_el1", 0x0010_0000_0010_0002n],
    ["max", "id_aa64isar3_el1", 0x1001_0010n],
    ["max", "id_aa64fpfr0_el1", 0xfc00_0003n],
    ["max+nofp8", "id_aa64fpfr0_el1", 0n],
  ])("on %s, %s", (cpu, name, value) => {
    expect(run(`mrs x0, ${name}`, { x0: 1 }, { cpu }).get("x0")).toBe(value);
  });
});

test("DC ZVA zeroes the aligned block whose size DCZID_EL0 gives", () => {
  const machine = loaded("mrs x1, dczid_el0; dc zva, x0", { x0: 0x107f });
  const { state } = machine;
  state.memory.map({ address: 0x1000n, contents: new Uint8Array(256).fill(1) });
  machine.resume();
  const bytes = state.memory.read(0x1000n, 256);
  expect([4n << state.get("x1"), bytes.indexOf(0), bytes.lastIndexOf(0)]).toEqual([64n, 64, 127]);
});

test("the counter rises with the instructions that run, alike in every run", () => {
  const source = "mrs x0, cntvct_el0; subs x2, x2, #1; b.ne #-4; mrs x1, cntvct_el0; sub x0, x1, x0";
  const elapsed = () => run(source, { x2: 5000 }).get("x0");
  expect(Number(elapsed())).toBeCloseTo(10_000, -1);
  expect(elapsed()).toBe(elapsed());
});

test.each([
  ["crc32", 0xcbf4_3926n],
  ["crc32c", 0xe306_9283n],
])('%s gives the standard check value for "123456789"', (name, check) => {
  const source = `mov w0, #-1; ${name}x w0, w0, x1; ${name}b w0, w0, w2; mvn w0, w0`;
  expect(run(source, { x1: 0x3837_3635_3433_3231n, x2: 0x39 }).get("x0")).toBe(check);
});
