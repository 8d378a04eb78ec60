import { toNumber } from "@bfsim/bfloat16";
import { CaseRunner, compareCase, formatCase, generateCases, parseCase, selfCheckingProgram } from "@bfsim/cases";
import { registryOf } from "@bfsim/core";
import { State } from "@bfsim/state";
import { describe, expect, test } from "vitest";

const registry = registryOf();
const generate = (options) => [...generateCases(registry, options)];
const casesOf = (text, options) =>
  generate({ instructions: [registry.decode(registry.parse(text)).instruction], ...options });

describe("generateCases", () => {
  test("every form gets a case that survives being written and read", () => {
    const runner = new CaseRunner(registry);
    const cases = generate({ count: 1, vl: 256, svl: [128, 256, 512, 512] });
    expect(cases.map(({ form }) => form)).toEqual(registry.describe().map(({ instruction }) => instruction.syntax));
    const read = cases.map((testCase) => parseCase(formatCase(testCase)));
    expect(read.flatMap((testCase) => compareCase(testCase, runner.run(testCase)))).toEqual([]);
    const faulting = cases.filter(({ fault, text }) => fault && !/^(svc|brk|udf|hlt) /.test(text));
    expect(faulting.map(({ text }) => text)).toEqual([]);
  });

  test("a form's cases depend on the seed, and not on the other forms", () => {
    const alone = generate({ mnemonics: ["bfclamp"], count: 2, seed: 5 });
    expect(generate({ mnemonics: ["bfmmla", "BFCLAMP"], count: 2, seed: 5 }).slice(-alone.length)).toEqual(alone);
    expect(generate({ mnemonics: ["bfclamp"], count: 2, seed: 6 })).not.toEqual(alone);
  });

  test("is lazy, and keeps to the lengths, FPCR and CPU given", () => {
    const options = { mnemonics: ["bfmopa"], count: 1e12, vl: 256, svl: 1024, fpcr: 0xc02000, cpu: "apple-m4" };
    const [first] = generateCases(registry, options);
    expect(first).toMatchObject({ cpu: "apple-m4", state: { vl: 256, svl: 1024, fpcr: "0xc00000" } });
  });

  test("reaches ties, cancellation, subnormals, NaNs and overflow", () => {
    const seen = { tie: 0, cancellation: 0, subnormal: 0, nan: 0, overflow: 0 };
    for (const { code, state } of casesOf("bfadd z0.h, z1.h, z2.h", { count: 100, vl: 256, svl: 256, fpcr: 0 })) {
      const { Zn, Zm } = registry.decode(code[0]).operands;
      const [first, second] = [Zn, Zm].map((n) => State.fromJSON(state).lanes(`z${n}.h`));
      for (const [lane, a] of first.entries()) {
        const sum = Math.abs(a + second[lane]);
        const places = sum / 2 ** (Math.floor(Math.log2(sum)) - 7);
        seen.tie += places % 1 === 0.5;
        seen.cancellation += sum === 0 && a !== 0;
        seen.subnormal += sum > 0 && sum < 2 ** -126;
        seen.nan += Number.isNaN(sum);
        seen.overflow += Number.isFinite(sum) && sum > toNumber(0x7f7f);
      }
    }
    // Of 1,600 lanes. Uniform bits would give less than one cancellation, subnormal or overflow.
    for (const [corner, lanes] of Object.entries(seen)) expect(lanes, corner).toBeGreaterThan(8);
  });

  test("steers addresses into memory, and takes branches both ways", () => {
    const stores = casesOf("str x0, [x1, x2, lsl #3]", { count: 20 });
    expect(stores.filter(({ changes }) => Object.keys(changes)[0]?.startsWith("mem["))).toHaveLength(20);
    expect(new Set(casesOf("cbz x0, #8", { count: 60 }).map(({ changes }) => "pc" in changes)).size).toBe(2);
  });

  test("keeps the stack pointer and FPMR in the cases that use them, however late", () => {
    const loads = casesOf("ldr x0, [x1]", { count: 100 }).filter(({ text }) => text.includes("[sp"));
    expect(loads.length).toBeGreaterThan(3);
    expect(loads.filter(({ state }) => !state.sp)).toEqual([]);
    const widenings = casesOf("bf1cvt z0.h, z1.b", { count: 20 }).slice(8);
    expect(widenings.filter(({ state }) => !state.fpmr || state.sp)).toEqual([]);
  });

  test("can put cases in the wrong mode", () => {
    const faults = casesOf("bfdot v0.4s, v1.8h, v2.8h", { count: 8, wrongModes: true }).map(({ fault }) => fault);
    expect(faults).toEqual([...Array(7).fill(undefined), "illegal-in-streaming"]);
  });

  test.each([
    [{ mnemonics: ["bfclmap"] }, 'did you mean "bfclamp"'],
    [{ count: -1 }, "count"],
    [{ svl: 384 }, "svl: 384"],
    [{ cpu: "m4" }, "unknown CPU"],
  ])("refuses %j at once", (options, message) => {
    expect(() => generateCases(registry, options)).toThrow(message);
  });
});

// The conformance package's self-check command runs such programs.
describe("selfCheckingProgram", () => {
  const nop = { code: [0xd503201f], state: { vl: 128, svl: 128 }, changes: {} };

  test("labels each initial and expected value", () => {
    const program = selfCheckingProgram([{ ...nop, state: { x3: "0x12" }, changes: { x3: "0x34" } }]);
    expect(program).toContain(", 0x12 // x3\n  .quad 0x34 // expected x3\n");
  });

  test("a case's text stays inside its string", () => {
    expect(selfCheckingProgram([{ ...nop, text: 'a"\n\\b' }])).toContain('.asciz "case 1 (a   b)"');
  });

  test("says why a case cannot be run, and which is malformed", () => {
    expect(selfCheckingProgram([{ ...nop, state: { "mem[0x10]": "00" } }])).toContain("Linux maps nothing");
    expect(() => selfCheckingProgram([nop, { ...nop, state: { z32: "" } }])).toThrow('case 2: unknown register "z32"');
  });
});
