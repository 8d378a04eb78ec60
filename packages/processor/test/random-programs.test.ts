// Programs that branch anywhere, call, fault, rewrite themselves and change modes, compiled against interpreted.
import { registryOf } from "@bfsim/core";
import { Processor } from "@bfsim/processor";
import { isFault, State } from "@bfsim/state";
import { afterEach, expect, test, vi } from "vitest";
import { Random } from "../../cases/src/generate/random.js";
import { Engine } from "../src/engine.js";
import { warmUp } from "./support/warm-up.js";
import { wordsOf } from "./words.js";

warmUp();

const [CODE, DATA, STACK] = [0x1_0000_0000n, 0x7000_0ff0n, 0xffff_0000_0000n];
const [DATA_BYTES, STACK_BYTES] = [1000, 0x8000];
const CONDITIONS = "eq ne cs cc mi pl vs vc hi ls ge lt gt le".split(" ");

function programFrom(random) {
  const labels = 4 + random.below(12);
  const functions = 1 + random.below(4);
  const n = (limit) => random.below(limit);
  const r = () => n(8);
  const [x, w, z, s, d, p] = ["x", "w", "z", "s", "d", "p"].map((file) => () => file + r());
  const cond = () => random.pick(CONDITIONS);
  const one = (...texts) => random.pick(texts);
  const label = () => `l${n(labels)}`;
  const plain = [
    () =>
      `${one("add", "sub", "adds", "subs", "eor", "ands", "adcs", "sbc", "mul", "udiv", "sdiv", "lsl", "ror")} ${one(`${x()}, ${x()}, ${x()}`, `${w()}, ${w()}, ${w()}`)}`,
    () => `${one("add", "subs")} ${x()}, ${x()}, #${n(4096)}`,
    () => `${one("cmp", "cmn", "tst")} ${one(`${x()}, ${x()}`, `${w()}, ${w()}`)}`,
    () => `ccmp ${x()}, ${x()}, #${n(16)}, ${cond()}`,
    () => `${one("csel", "csinc", "csneg")} ${x()}, ${x()}, ${x()}, ${cond()}`,
    () => `mrs ${x()}, ${one("nzcv", "fpsr", "cntvct_el0")}`,
    () => `${one("ldr", "str")} ${one(x(), w(), d(), `q${r()}`)}, [${one("x20", "sp", "x29")}, #${16 * n(8)}]`,
    () => `${one("ldp", "stp")} x${n(4)}, x${4 + n(4)}, [${one("x20", "sp")}, #${8 * n(8)}]`,
    () => `and x9, ${x()}, #1023; ${one("ldr", "str", "ldrsb")} ${x()}, [x20, x9]`,
    () => `and x9, ${x()}, #1023; add x9, x9, x20; ldr ${x()}, [x9], #8; strh ${w()}, [x9, #-4]!; ldr ${w()}, [x9, #8]`,
    () => `scvtf ${one(s(), d())}, ${one(x(), w())}`,
    () => `${one("fadd", "fmul", "fdiv", "fmax")} ${one(`${s()}, ${s()}, ${s()}`, `${d()}, ${d()}, ${d()}`)}`,
    () => `fmadd ${s()}, ${s()}, ${s()}, ${s()}`,
    () =>
      `${one(`fcmp ${s()}, ${s()}`, `fmov ${x()}, ${d()}`, `fcvtzs ${w()}, ${s()}`, `fcsel ${d()}, ${d()}, ${d()}, ${cond()}`)}`,
    () => `${one("add", "zip1", "umax")} v${r()}.8h, v${r()}.8h, v${r()}.8h`,
    () => `${one("add", "uzp2", "bfadd")} ${z()}.h, ${z()}.h, ${z()}.h`,
    () => `movprfx z0, ${z()}; bfmlalb z0.s, z${1 + n(7)}.h, z${1 + n(7)}.h`,
    () =>
      `${one(`dup ${z()}.s, ${w()}`, `index ${z()}.b, ${w()}, #3`, `uaddv ${d()}, ${p()}, ${z()}.s`, `ptrue ${p()}.b`)}`,
    () => `and x9, ${x()}, #31; whilelo ${p()}.h, xzr, x9`,
    () => `and x9, ${x()}, #511; ${one(`ld1h ${z()}.h, ${p()}/z`, `st1h ${z()}.h, ${p()}`)}, [x20, x9, lsl #1]`,
    () => `bfmopa za${n(4)}.s, ${p()}/m, ${p()}/m, ${z()}.h, ${z()}.h`,
  ];
  const rare = [
    () => one("smstart", "smstop", "smstart za", "smstop sm"),
    () => `and x9, ${x()}, #0xc00000; msr fpcr, x9`,
    () =>
      `adr x9, patch; tst ${x()}, #0xff0; b.ne 1f; and w10, ${w()}, #0x3c00; ldr w11, [x9]; eor w11, w11, w10; str w11, [x9]; 1:`,
    () => one("mov x29, x20", "mov x29, sp"),
  ];
  const control = [
    () => `b.${cond()} ${label()}`,
    () => `${one("tbz", "tbnz")} ${x()}, #${n(6)}, ${label()}`,
    () => `adr x9, ${label()}; adr x10, ${label()}; csel x9, x9, x10, ${cond()}; br x9`,
    () => `bl f${n(functions)}`,
    () => `adr x9, f${n(functions)}; adr x10, f${n(functions)}; csel x9, x9, x10, ${cond()}; blr x9`,
    () => `and x12, ${x()}, #${one(7, 7, 1023)}; bl recurse`,
    // As `longjmp` does, it returns past its caller.
    () => `adr x13, ${label()}; bl escape`,
  ];
  const some = (count, kinds) => Array.from({ length: count }, () => random.pick(n(40) ? kinds : rare)()).join("\n");
  // The stirring keeps the branches from settling into one short cycle.
  const stir = () => `madd x15, x15, x14, x14; ror ${x()}, x15, #${33 + n(20)}`;
  return [
    ...Array.from(
      { length: labels },
      (_, at) => `l${at}: ${stir()}\n${some(1 + n(6), plain)}\n${some(1 + n(2), control)}`,
    ),
    "patch: add x1, x1, #1; b l0",
    ...Array.from(
      { length: functions },
      (_, at) => `f${at}: ${some(n(4), plain)}\nb.${cond()} 2f\n${some(n(3), plain)}\n2: ret`,
    ),
    "recurse: cbz x12, 3f; stp x12, x30, [sp, #-16]!; sub x12, x12, #1; bl recurse; ldp x12, x30, [sp], #16; add x2, x2, x12; 3: ret",
    "escape: bl 4f; 4: ret x13",
  ].join("\n");
}

function start(words, length, simd) {
  const registers = {
    pc: CODE,
    sp: STACK + BigInt(STACK_BYTES - 256),
    x20: DATA,
    x29: DATA,
    x14: 0x5851_f42d_4c95_7f2dn,
  };
  const state = new State({ vl: length, svl: 128 });
  for (const [name, value] of Object.entries(registers)) state.set(name, value);
  state.cpu.simd = simd;
  state.memory.map({ address: CODE, contents: Uint32Array.from(words), permissions: "rwx" });
  state.memory.map({ address: DATA, size: DATA_BYTES });
  state.memory.map({ address: STACK, size: STACK_BYTES });
  return new Processor(registryOf(), state);
}

/** Runs so many steps, going on past each instruction that faults, and gives all that can be seen. */
function advance(processor, steps) {
  const { state } = processor;
  const faults = [];
  for (const end = processor.steps + steps; processor.steps < end && faults.length < 100; ) {
    try {
      processor.advance(end - processor.steps);
    } catch (error) {
      if (!isFault(error)) throw error;
      faults.push(`${processor.steps} ${error.message}`);
      state.set("pc", state.get("pc") + 4n);
    }
  }
  return { faults, steps: processor.steps, state: JSON.stringify(state) };
}

afterEach(() => vi.restoreAllMocks());

const SEEDS = Array.from({ length: Number(process.env.BFSIM_PROPERTY_RUNS ?? 2) * 10 }, (_, seed) => seed);

test.each(SEEDS)("program %i ends each slice as it does when interpreted", (seed) => {
  const random = new Random(seed, "programs");
  const words = wordsOf(programFrom(random));
  const [length, simd] = [random.pick([128, 256, 512]), seed % 2 ? "always" : "when-hot"];
  const [compiled, interpreted] = [simd, "never"].map((each) => start(words, length, each));
  const addSteps = vi.spyOn(Engine.prototype, "addSteps");
  for (let slice = 0; slice < 24 || (addSteps.mock.calls.length === 0 && slice < 200); slice++) {
    const steps = 1 + random.below(slice % 3 ? 2000 : 30);
    expect(advance(compiled, steps), `slice ${slice}`).toEqual(advance(interpreted, steps));
  }
  expect(addSteps).toHaveBeenCalled();
});
