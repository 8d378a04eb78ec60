// Hot loops of floating-point instructions on a stream of operands, few of which are hard. Forced compilation takes no
// chances, so only loops that become hot by themselves reach the code that relies on earlier checks.
import { Machine } from "@bfsim/core";
import { expect, test } from "vitest";
import { Random } from "../../cases/src/generate/random.js";
import { warmUp } from "./support/warm-up.js";

warmUp();

/** Each `?` becomes the number of a register. */
const INSTRUCTIONS = `
  bfadd z?.h, z?.h, z?.h | bfsub z?.h, z?.h, z?.h | bfmul z?.h, z?.h, z?.h | bfmla z?.h, p1/m, z?.h, z?.h
  bfmlalb z?.s, z?.h, z?.h | bfmlalt z?.s, z?.h, z?.h[3] | bfmlalb v?.4s, v?.8h, v?.8h | bfdot z?.s, z?.h, z?.h
  fadd z?.s, z?.s, z?.s | fmul z?.s, z?.s, z?.s | fmla z?.s, p0/m, z?.s, z?.s | fmla v?.4s, v?.4s, v?.s[1]
  fmul v?.2s, v?.2s, v?.2s | fadd v?.2d, v?.2d, v?.2d | fadd v?.8h, v?.8h, v?.8h | fmlal v?.4s, v?.4h, v?.4h
  fadd s?, s?, s? | fmul s?, s?, s? | fmadd s?, s?, s?, s? | fdiv s?, s?, s? | fmax s?, s?, s? | fsqrt s?, s?
  fmul d?, d?, d? | fmadd d?, d?, d?, d? | fmul h?, h?, h? | scvtf s?, w0
  fcvt d?, s? | fcvt s?, d? | bfcvt h?, s? | bfcvtn2 v?.8h, v?.4s
  fcmp s?, s?; cinc x2, x2, gt | fcvtzs w5, s?; add x2, x2, x5 | mrs x1, fpsr; add x2, x1, x2, lsl #1
  mov v?.s[2], v?.s[0] | rev z?.h, z?.h | ldr z?, [x7, #1, mul vl] | ldr s?, [x7, #6]`
  .trim()
  .split(/[|\n]/);
const HARD = [0, 1, 0x10, 0x7f, 0x80, 0x1f00, 0x5f80, 0x7bff, 0x7c00, 0x7f7f, 0x7f80, 0x7f81, 0x7fe0, 0x8000, 0xffc0];
const CLEARINGS = ["", "and x1, x1, #0x10; msr fpsr, x1", "tst x0, #15; csel x1, xzr, x1, eq; msr fpsr, x1"];
const [PASSES, REGISTERS] = [400, 5];

const SEEDS = Array.from({ length: Number(process.env.BFSIM_PROPERTY_RUNS ?? 2) * 15 }, (_, seed) => seed);

test.each(SEEDS)("loop %i ends as it does when interpreted", (seed) => {
  const random = new Random(seed, "float loops");
  const vl = random.pick([128, 128, 256, 512]);
  const body = Array.from({ length: 3 + random.below(9) }, () => random.pick(INSTRUCTIONS));
  const forEachRegister = (line) => Array.from({ length: REGISTERS }, (_, n) => line(n)).join("\n");
  const source = `
    ptrue p0.b; ptrue p1.h, vl5
    0: ${forEachRegister((n) => `ldr z${n}, [x7, #${n}, mul vl]`)}
    ${body.join("\n").replaceAll("?", () => random.below(REGISTERS))}
    ${forEachRegister((n) => `add z2${n}.s, z2${n}.s, z${n}.s`)}
    mrs x1, fpsr; ror x2, x2, #7; add x2, x2, x1
    ${random.pick(CLEARINGS)}
    addvl x7, x7, #${REGISTERS}; subs x0, x0, #1; b.ne 0b`;
  const rarity = (random.pick([8, 60, 400, 4000]) * vl) / 128;
  const lanes = Uint16Array.from({ length: (PASSES * REGISTERS * vl) / 16 }, () =>
    random.below(rarity) ? (random.below(2) << 15) | (0x3d80 + random.below(0x300)) : random.pick(HARD),
  );
  const fpcr = random.pick([0, 0, 0, 0x2, 0x2000, 0x40_0000, 0xc0_0000, 0x100_0000, 0x108_0001]);
  const state = { vl, fpcr, x0: PASSES, x7: 0x1000, "mem[0x1000]": Buffer.from(lanes.buffer).toString("hex") };
  const [compiled, interpreted] = ["when-hot", "never"].map((simd) => {
    const machine = new Machine({ simd, state });
    machine.run(source);
    return machine.state.toJSON();
  });
  expect(compiled, source).toEqual(interpreted);
});
