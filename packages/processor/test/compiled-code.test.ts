import { registryOf } from "@bfsim/core";
import { Processor } from "@bfsim/processor";
import { State } from "@bfsim/state";
import { afterEach, expect, test, vi } from "vitest";
import { Compiler } from "../../compiler/src/compiler.js";
import { Runtime, SLOTS } from "../../compiler/src/runtime.js";
import { Engine } from "../src/engine.js";
import { warmUp } from "./support/warm-up.js";
import { wordsOf } from "./words.js";

warmUp();

const CODE = 0x40_0000n;

function mapped(source, simd = "when-hot") {
  const words = Uint32Array.from(typeof source === "string" ? wordsOf(source) : source);
  const state = State.fromJSON({ vl: 256, pc: `${CODE}`, sp: 0x8000_0000 });
  state.cpu.simd = simd;
  state.memory.map({ address: CODE, contents: words, permissions: "rwx" });
  state.memory.map({ address: 0x7f00_0000n, size: 0x100_0000 });
  const processor = new Processor(registryOf(), state);
  processor.exitAddress = CODE + BigInt(words.byteLength);
  return processor;
}

/** The share of the steps of a run that were compiled. */
function compiledShare(processor) {
  const addSteps = vi.spyOn(Engine.prototype, "addSteps").mockClear();
  const before = processor.steps;
  expect(processor.resume()).toBe("finished");
  return addSteps.mock.calls.reduce((sum, [steps]) => sum + steps, 0) / (processor.steps - before);
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ["itself", "sum"],
  ["another function", "other"],
])("a function that calls %s can recurse far deeper than the host's stack", (_, callee) => {
  const body = (to) =>
    `cbz x0, 1f; stp x0, x30, [sp, #-16]!; sub x0, x0, #1; bl ${to}; ldp x1, x30, [sp], #16; add x0, x0, x1; 1: ret`;
  const processor = mapped(`mov x0, #0x80000; bl sum; b end; sum: ${body(callee)}; other: ${body("sum")}; end:`);
  expect(compiledShare(processor)).toBeGreaterThan(0.9);
  expect([processor.state.get("x0"), processor.steps]).toEqual([(0x8_0000n * 0x8_0001n) / 2n, 7 * 0x8_0000 + 5]);
});

test("calls that never return, as with longjmp, leave nothing behind", () => {
  const processor = mapped(
    "mov x0, #0x40000; 1: bl f; 2: subs x0, x0, #1; b.ne 1b; b end; f: bl g; g: mov x1, #3; 3: subs x1, x1, #1; b.ne 3b; adr x30, 4f; ret; 4: add x2, x2, #1; b 2b; end:",
  );
  expect(compiledShare(processor)).toBeGreaterThan(0.9);
  expect(processor.state.get("x2")).toBe(0x4_0000n);
});

test("a call through a linkage table's stub follows the table when that changes", () => {
  const counting = (register) => `mov x3, #2; 1: add ${register}, ${register}, #1; subs x3, x3, #1; b.ne 1b; ret`;
  const processor = mapped(`
    mov x0, #0x8000; sub sp, sp, #16; adr x4, f; adr x5, g
    2: tst x0, #0x100; csel x6, x4, x5, eq; str x6, [sp]; bl stub; add x7, x7, #1; subs x0, x0, #1; b.ne 2b; b end
    stub: ldr x17, [sp]; br x17
    f: ${counting("x1")}
    g: ${counting("x2")}
    end:`);
  expect(compiledShare(processor)).toBeGreaterThan(0.9);
  expect(["x1", "x2", "x7"].map((name) => processor.state.get(name))).toEqual([0x8000n, 0x8000n, 0x8000n]);
  expect(processor.steps).toBe(5 + 17 * 0x8000);
});

test("a busy region that is made again with its arithmetic inlined ends as it does by kernels", () => {
  // The lanes are a stream of patterns from 1 to 2, but for a NaN now and then, which quick code gives up on.
  const source = `
    ptrue p0.h; index z1.h, #3, #7; mov x0, #0x60000
    1: add z1.h, z1.h, #77; mov z2.d, z1.d; and z2.h, z2.h, #0x7f; orr z2.h, z2.h, #0x3f80
    tst x0, #0xff; b.ne 2f; mov z2.h, #-1
    2: bfmul z3.h, z2.h, z2.h; bfadd z3.h, p0/m, z3.h, z2.h; mov z4.s, #0; bfmlalb z4.s, z3.h, z2.h; bfdot z4.s, z2.h, z3.h
    fmov w1, s4; add x2, x2, x1; add z5.s, z5.s, z4.s; fmov s3, w1; add z6.s, z6.s, z3.s
    subs x0, x0, #1; b.ne 1b`;
  const [inlined, byKernels] = [mapped(source), mapped(source, "always")];
  inlined.advance(1 << 20);
  const install = vi.spyOn(Runtime.prototype, "install");
  const compile = vi.spyOn(Compiler.prototype, "compile");
  inlined.resume();
  expect(install.mock.calls.length).toBeGreaterThan(compile.mock.calls.length);
  byKernels.resume();
  const registers = ({ state }) => state.changesSince(mapped(source).state.snapshot({ memory: false }));
  expect(registers(inlined)).toEqual(registers(byKernels));
});

test("a write to code drops only the regions that hold it, and a change of FPCR drops none", () => {
  const loop = (register) => `mov x9, #2000; 1: add ${register}, ${register}, #1; subs x9, x9, #1; b.ne 1b`;
  const processor = mapped(`${loop("x0")}; ${loop("x1")}`);
  const { state } = processor;
  const compile = vi.spyOn(Compiler.prototype, "compile");
  const compiledByRun = () => {
    compile.mockClear();
    state.set("pc", CODE);
    processor.resume();
    return compile.mock.calls.map(([{ address }]) => Number(address - CODE));
  };
  expect(compiledByRun()).toEqual([4, 20]);
  state.memory.write(CODE + 20n, Uint32Array.from(wordsOf("add x1, x1, #5")));
  expect(compiledByRun()).toEqual([20]);
  expect([state.get("x0"), state.get("x1")]).toEqual([4000n, 12_000n]);
  state.set("fpcr", 0xc0_0000);
  compiledByRun();
  state.set("fpcr", 0);
  expect(compiledByRun()).toEqual([]);
});

test.each([
  ["unmapped", (memory) => memory.unmapRange(0x7fff_0000n, 0x1000), /cannot write 0x7fff0008: it is 9 bytes past/],
  ["made read-only", (memory) => memory.protect(0x7fff_0000n, 0x1000, "r"), /cannot write 0x7fff0008: .* read-only/],
])("compiled code cannot reach memory that has been %s", (_, change, message) => {
  const processor = mapped("mov x1, #0x7fff0000; 1: add x0, x0, #1; str x0, [x1, #8]; b 1b");
  processor.advance(1 + 3 * 5000);
  change(processor.state.memory);
  expect(() => processor.advance(5000)).toThrow(message);
  expect([processor.steps, processor.state.get("x0")]).toEqual([2 + 3 * 5000, 5001n]);
});

test("a program with more regions than are kept runs on, in bounded room", () => {
  const count = SLOTS + 200;
  // Each piece ends with a branch through a register, which the compiler does not follow until it has run.
  const piece = wordsOf("add x0, x0, #1; adr x9, 1f; ret x9; 1:");
  const processor = mapped(Array.from({ length: count }, () => [...piece]).flat(), "always");
  const install = vi.spyOn(Runtime.prototype, "install");
  expect(compiledShare(processor)).toBeGreaterThan(0.99);
  expect(processor.state.get("x0")).toBe(BigInt(count));
  expect(install.mock.calls.length).toBeGreaterThan(SLOTS);
  expect(Math.max(...install.mock.results.map(({ value }) => value))).toBeLessThan(SLOTS);
});

test("two processors can take turns on one state", () => {
  const first = mapped("1: add x0, x0, #1; b 1b");
  const second = new Processor(registryOf(), first.state);
  for (let turn = 0; turn < 6; turn++) [first, second][turn % 2].advance(2000);
  expect([first.state.get("x0"), first.steps, second.steps]).toEqual([6000n, 6000, 6000]);
});
