import { CaseRunner, compareCase, formatCase, parseCase } from "@bfsim/cases";
import { registryOf } from "@bfsim/core";
import { InputError } from "@bfsim/state";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const registry = registryOf();
const runner = new CaseRunner(registry, { stepLimit: 1000 });
const caseOf = (text, state = {}, rest = {}) => ({
  text,
  code: text.split(";").map((statement) => registry.parse(statement)),
  state: { vl: 128, svl: 128, ...state },
  ...rest,
});

describe("parseCase", () => {
  test("takes words and keys however they are spelled", () => {
    const line =
      '\ufeff{"CODE":["0X65020020","1694629920",1694629920],"State":{"VL":128},"Fault":"UNDEFINED","id":7}\r';
    expect(parseCase(line)).toEqual({ code: Array(3).fill(0x65020020), state: { VL: 128 }, fault: "undefined" });
  });

  test("reads what formatCase writes", () => {
    const line = '{"text":"nop","cpu":"max","code":["0x0000001f"],"state":{"x0":"0x1"},"changes":{},"fault":"memory"}';
    expect(formatCase(parseCase(line))).toBe(line);
  });

  test.each([
    ["{", "one line of JSON"],
    ["[]", "a case must be a JSON object"],
    ["{}", 'needs "code"'],
    ['{"code":[1,"0x100000000"]}', "code[1]"],
    ['{"code":[-1]}', "code[0]"],
    ['{"code":[""]}', "code[0]"],
    ['{"code":[],"Code":[]}', "given twice"],
    ['{"code":[],"chnages":{}}', 'did you mean "changes"'],
    ['{"code":[],"vl":128}', 'belongs inside "state"'],
    ['{"code":[],"state":3}', "state must be a JSON object"],
    ['{"code":[],"fault":"not-streamin"}', 'did you mean "not-streaming"'],
  ])("refuses %s", (line, message) => {
    expect(() => parseCase(line)).toThrow(message);
  });

  test("any JSON gives a result or an InputError", () => {
    const names = fc.constantFrom(
      "vl",
      "sm",
      "z0",
      "z1.h",
      "p0",
      "x1",
      "pc",
      "fpsr",
      "za[0]",
      "mem[0x10]",
      "__proto__",
    );
    const registers = fc.dictionary(
      names,
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom("00", "0x1", 1, 128)),
    );
    const cases = fc.record(
      { code: fc.array(fc.nat()), state: registers, changes: registers },
      { requiredKeys: ["code"] },
    );
    const property = fc.property(fc.oneof(cases, cases, fc.jsonValue()), (json) => {
      try {
        const testCase = parseCase(JSON.stringify(json));
        // The faults are made to match, so that the comparison goes on to the changes.
        compareCase({ ...testCase, fault: "undefined" }, { ...runner.run(testCase), fault: "undefined" });
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

describe("CaseRunner", () => {
  test("no case sees the registers, memory or mode of an earlier one", () => {
    const first = caseOf("ldr x1, [x0]", { sm: true, x0: 16, x2: 5, "mem[0x10]": "0700000000000000" });
    expect(runner.run(first)).toEqual({ changes: { x1: "0x7" } });
    expect(runner.run(caseOf("add x3, x2, x1; mrs x4, svcr"))).toEqual({ changes: {} });
    expect(runner.run(caseOf("ldr x1, [x0]", { x0: 16 })).fault).toBe("memory");
  });

  test("reports the PC only after a taken branch", () => {
    expect(runner.run(caseOf("cbz x0, #64", { pc: 4096, x0: 1 })).changes).toEqual({});
    expect(runner.run(caseOf("cbz x0, #64", { pc: 4096 })).changes).toEqual({ pc: "0x1040" });
  });

  test("keeps what came before a fault", () => {
    const result = runner.run(caseOf("mov x0, #1; bfadd z0.h, z1.h, z2.h", {}, { cpu: "neoverse-v1" }));
    expect(result).toMatchObject({
      changes: { x0: "0x1" },
      fault: "undefined",
      message: expect.stringContaining("FEAT_SVE_B16B16"),
    });
  });

  test("ends an endless case", () => {
    expect(runner.run(caseOf("add x0, x0, #1; b #-4"))).toMatchObject({
      changes: { x0: "0x1f4" },
      fault: "step-limit",
    });
    expect(new CaseRunner(registry).run(caseOf("b #0")).fault).toBe("step-limit");
  });
});

describe("compareCase", () => {
  const compare = (text, state, expected) => {
    const testCase = caseOf(text, state, expected);
    return compareCase(testCase, runner.run(testCase));
  };
  const sum = ["bfadd z0.h, z1.h, z2.h", { "z1.h": 1, "z2.h": [2, 2 ** -9, 2, 2, 2, 2, 2, 2] }];

  test("takes any spelling of the right values", () => {
    expect(compare(...sum, { changes: { "Z0.h": [3, 1, 3, 3, 3, 3, 3, 3], FPSR: 16 } })).toEqual([]);
  });

  test("names lanes and flags", () => {
    expect(compare(...sum, { changes: { "z0.h": 3, fpsr: "0x1" } })).toEqual([
      "fpsr: expected 0x1, got 0x10 (missing IOC; unexpected IXC)",
      "z0.h lane 1: expected 0x4040 (3), got 0x3f80 (1)",
    ]);
  });

  test("notices a change that is not expected, and one that does not come", () => {
    expect(compare("mov x0, #1", {}, { changes: { x1: "0x2" } })).toEqual([
      "x1: expected 0x2, got 0x0",
      "x0: expected 0x0, got 0x1",
    ]);
    expect(compare("strb w1, [x0]", { x0: 17, x1: 9, "mem[0x10]": "0000" }, { changes: {} })).toEqual([
      "mem[0x10] byte 1: expected 0x00, got 0x09",
    ]);
  });

  test.each([
    [{}, "to compare with"],
    [{ fault: "memory" }, "fault: expected memory, got none"],
    [{ changes: { z0: "00" } }, "malformed: z0"],
    [{ changes: { fpsr: "0x20" } }, "bits that the register lacks"],
  ])("does not pass %j", (expected, message) => {
    expect(compare("nop", {}, expected)).toEqual([expect.stringContaining(message)]);
  });
});
