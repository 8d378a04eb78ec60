import { registryOf } from "@bfsim/core";
import { Processor } from "@bfsim/processor";
import { State } from "@bfsim/state";
import { describe, expect, test } from "vitest";
import { warmUp } from "./support/warm-up.js";
import { wordsOf } from "./words.js";

warmUp();

function processorFor(source, simd, json = {}) {
  const state = State.fromJSON({ vl: 128, sp: 0x11000, ...json });
  state.cpu.simd = simd;
  state.memory.map({ address: 0x10000n, size: 0x1000 });
  const processor = new Processor(registryOf(), state);
  processor.load(wordsOf(source));
  return processor;
}

/** Calls the function at address 20 a thousand times, with x0 counting down. */
const calling = (body) => `mov x0, #1000; 1: bl f; subs x0, x0, #1; b.ne 1b; b end; f: ${body}; ret; end:`;

describe.each(["never", "when-hot", "always"])("with compilation %s", (simd) => {
  test("an interceptor sees current registers, and can stand in for a function", () => {
    const processor = processorFor(calling("add x1, x1, #1"), simd);
    const { state } = processor;
    let sum = 0n;
    processor.intercept(20n, () => {
      sum += state.get("x0");
      return state.get("x0") % 4n === 0n ? state.get("x30") : undefined;
    });
    processor.resume();
    expect([sum, state.get("x1")]).toEqual([500_500n, 750n]);
  });

  test("an interceptor that halts is a breakpoint, until it is removed", () => {
    const processor = processorFor(calling("add x1, x1, #1"), simd);
    const { state } = processor;
    const remove = processor.intercept(20n, () => {
      if (state.get("x0") <= 10n) processor.halt();
    });
    for (const done of [990, 991]) {
      expect(processor.resume()).toBe("halted");
      expect([state.get("pc"), state.get("x1"), processor.steps]).toEqual([20n, BigInt(done), 2 + 5 * done]);
    }
    remove();
    expect([processor.resume(), state.get("x1")]).toEqual(["finished", 1000n]);
  });

  test.each([
    ["add x19, x19, #1", "x19", 0n, 1n],
    ["fmov d15, x0", "d15", 0n, 3n],
    ["sub sp, sp, #16", "sp", 0x11000n, 0x10ff0n],
    ["smstart za", "svcr", 0n, 2n],
    ["mov x1, #0x1000000; msr fpcr, x1", "fpcr", 0n, 0x100_0000n],
  ])("the call checker finds a late %s", (mistake, name, before, after) => {
    const processor = processorFor(calling(`cmp x0, #3; b.ne 2f; ${mistake}; 2: add x18, x18, #1`), simd);
    const breaches = [];
    processor.checkCalls({ onBreach: (breach) => breaches.push(breach) });
    processor.resume();
    expect(breaches).toMatchObject([
      { kind: "return", entry: 20n, returnAddress: 8n, changes: [{ name, before, after }] },
    ]);
  });

  test("the call checker passes over frames that were skipped, and finds a misaligned SP", () => {
    const skipping = "mov x9, x30; bl 3f; 3: bl 4f; 4: mov x30, x9";
    const misaligned = "cmp x0, #3; b.ne 2f; sub sp, sp, #8; ldr x1, [sp]; add sp, sp, #8; 2: nop";
    const processor = processorFor(calling(`${skipping}; ${misaligned}`), simd);
    const breaches = [];
    processor.checkCalls({ onBreach: (breach) => breaches.push(breach) });
    processor.resume();
    expect(breaches).toEqual([{ kind: "misaligned-sp", address: 48n, sp: 0x10ff8n }]);
  });

  test("the observer of unusual results is shown an overflow, and with compiled code little else", () => {
    const source = "mov x0, #1000; 1: fmul z0.s, z0.s, z1.s; subs x0, x0, #1; b.ne 1b";
    const processor = processorFor(source, simd, { "z0.s": 1, "z1.s": 1.125 });
    let shown = 0;
    processor.unusualObserver = {
      before: () => shown++,
      lane: ({ derivation }) => derivation.flags & 4 && processor.halt(),
    };
    expect(processor.resume()).toBe("halted");
    // 1.125⁷⁵⁴ is the first power past the largest binary32 value.
    expect(processor.state.get("x0")).toBe(1000n - 753n);
    expect(shown < 250).toBe(simd !== "never");
  });
});
