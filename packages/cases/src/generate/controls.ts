import { type Requirements, unmetRequirement } from "@bfsim/registry";
import type { State, StateJson } from "@bfsim/state";
import { CODE_ADDRESS, DATA_ADDRESS } from "../addresses.js";
import { hexNumber } from "../hex.js";
import type { Random } from "./random.js";

const RMODE = 0x00c0_0000;
const IXC = 0x10;
const MODES = [false, true].flatMap((sm) => [false, true].map((za) => ({ sm, za })));

/** PSTATE.SM and ZA: such that the instruction runs, or with `wrong` that it faults, where the CPU has such a mode. */
export function drawMode(random: Random, state: State, requires: Requirements, wrong: boolean): StateJson {
  const modes = state.features.has("sme") ? MODES : MODES.slice(0, 1);
  const wanted = modes.filter((mode) => (unmetRequirement(requires, state.assign(mode).cpu) !== undefined) === wrong);
  return random.pick(wanted.length > 0 ? wanted : modes);
}

/** FPCR, FPSR and NZCV, with only the bits that the CPU has. */
export function drawControls(random: Random, { cpu }: State, fpcr: number | undefined): StateJson {
  const any = random.bits(32);
  cpu.fpcr = fpcr ?? random.pick([0, any & RMODE, any & (random.bits(32) | RMODE), any]);
  cpu.fpsr = random.pick([0, 0, 0, IXC, random.bits(32)]);
  return { fpcr: hexNumber(cpu.fpcr), fpsr: hexNumber(cpu.fpsr), nzcv: hexNumber(random.bits(4) * 2 ** 28) };
}

/** The registers that no observer hears of. A case keeps those that matter to it. */
export function drawUnobserved(random: Random, { features }: State): StateJson {
  return {
    sp: hexNumber(DATA_ADDRESS + BigInt(16 * random.within(32))),
    pc: hexNumber(CODE_ADDRESS + BigInt(4 * random.below(2048))),
    ...(features.has("fp8") && { fpmr: hexNumber(drawFpmr(random)) }),
    ...(features.has("sme") && { tpidr2_el0: hexNumber(random.bits64()) }),
  };
}

/** Only the two defined formats: what the others do is CONSTRAINED UNPREDICTABLE. */
function drawFpmr(random: Random): bigint {
  const formatsAndSaturation = random.bits(16) & 0xc049;
  const scale = (width: number): bigint => BigInt(random.pick([0, random.below(8), random.bits(width)]));
  return BigInt(formatsAndSaturation) | (scale(7) << 16n) | (scale(8) << 24n) | (scale(6) << 32n);
}
