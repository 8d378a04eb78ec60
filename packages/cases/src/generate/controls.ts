import { type Requirements, unmetRequirement } from "@bfsim/registry";
import type { FeatureSet, State, StateJson } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { CODE_ADDRESS, DATA_ADDRESS } from "../addresses.js";
import type { Random } from "./random.js";

const RMODE = 0x00c0_0000;
/** FIZ, AH, NEP, EBF, FZ16, FZ, DN and AHP. */
const FPCR_CONTROLS = [0, 1, 2, 13, 19, 24, 25, 26].map((bit) => 1 << bit);
const IXC = 0x10;
const MODES = [false, true].flatMap((sm) => [false, true].map((za) => ({ sm, za })));
/** Making a fault is slow, so each answer is kept. */
const faultsByMode = new WeakMap<FeatureSet, WeakMap<Requirements, boolean[]>>();

/**
 * Draws PSTATE.SM and ZA so that the instruction runs, or with `wrong` so that it faults, if the CPU has such a mode.
 */
export function drawMode(random: Random, state: State, requires: Requirements, wrong: boolean): StateJson {
  const modes = state.features.has("sme") ? MODES : MODES.slice(0, 1);
  const byRequirements = faultsByMode.get(state.features) ?? new WeakMap<Requirements, boolean[]>();
  const faults =
    byRequirements.get(requires) ??
    modes.map((mode) => unmetRequirement(requires, state.assign(mode).cpu) !== undefined);
  faultsByMode.set(state.features, byRequirements.set(requires, faults));
  const wanted = modes.filter((_, index) => faults[index] === wrong);
  return random.pick(wanted.length > 0 ? wanted : modes);
}

/** FPCR, FPSR and NZCV, with only the bits that the CPU has. */
export function drawControls(random: Random, { cpu }: State, fpcr: number | undefined): StateJson {
  const any = random.bits(32);
  const alone = random.pick(FPCR_CONTROLS) | (any & RMODE);
  cpu.fpcr = fpcr ?? random.pick([0, any & RMODE, alone, any & (random.bits(32) | RMODE), any]);
  cpu.fpsr = random.pick([0, 0, 0, IXC, random.bits(32)]);
  return { fpcr: hex(cpu.fpcr), fpsr: hex(cpu.fpsr), nzcv: hex(random.bits(4) * 2 ** 28) };
}

/** Draws the registers whose use is not reported to an observer. `Completer` drops those that a case does not need. */
export function drawUnobserved(random: Random, { features }: State): StateJson {
  return {
    sp: hex(DATA_ADDRESS + BigInt(16 * random.within(32))),
    pc: hex(CODE_ADDRESS + BigInt(4 * random.below(2048))),
    tpidr_el0: hex(random.bits64()),
    ...(features.has("fp8") && { fpmr: hex(drawFpmr(random)) }),
    ...(features.has("sme") && { tpidr2_el0: hex(random.bits64()) }),
  };
}

/** Only the two defined formats: what the others do is CONSTRAINED UNPREDICTABLE. */
function drawFpmr(random: Random): bigint {
  const formatsAndSaturation = random.bits(16) & 0xc049;
  const scale = (width: number): bigint =>
    BigInt(random.pick([0, 0, random.below(8), 2 ** width - 1 - random.below(8), random.bits(width)]));
  return BigInt(formatsAndSaturation) | (scale(7) << 16n) | (scale(8) << 24n) | (scale(6) << 32n);
}
