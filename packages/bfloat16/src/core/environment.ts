/** How an inexact result picks between its two neighbours. `"odd"` takes the one whose last bit is set. */
export type RoundingMode =
  "nearest-even" | "toward-positive" | "toward-negative" | "toward-zero" | "nearest-away" | "odd";

/** The controls and sticky flags of an operation. Left empty, it means IEEE 754's defaults. */
export interface Environment {
  /** `"nearest-even"` if absent. */
  rounding?: RoundingMode;
  /** FPCR.FZ: tiny results become zero, and so do subnormal operands unless `alternateHandling` is set. */
  flushToZero?: boolean;
  /** FPCR.FIZ: subnormal operands become zero. */
  flushInputs?: boolean;
  /** FPCR.DN: every NaN result is the default NaN. */
  defaultNaN?: boolean;
  /** FPCR.AH: x86-like rules for NaNs, tininess and subnormal operands. */
  alternateHandling?: boolean;
  /** FPCR.EBF: Arm's `dotAdd` rounds its two products together. */
  fusedDot?: boolean;
  /** Operations OR each `Flag` they raise into this, unless the environment is frozen. */
  flags?: number;
}

/** An environment with the two controls that only the softfloat's binary16 obeys. */
export interface SoftfloatEnvironment extends Environment {
  /** FPCR.FZ16: subnormal binary16 operands and tiny binary16 results become zero, except in conversions. */
  flushBinary16?: boolean;
  /** FPCR.AHP: in conversions, binary16 has numbers in place of its infinities and NaNs. */
  alternativeBinary16?: boolean;
}

/** The exception flags, with the values of their bits in Arm's FPSR. */
export const Flag = /* @__PURE__ */ Object.freeze({
  invalid: 0x01,
  divideByZero: 0x02,
  overflow: 0x04,
  underflow: 0x08,
  inexact: 0x10,
  inputDenormal: 0x80,
} as const);

/** Every environment made here has this one shape, which keeps the engine's property reads monomorphic. */
export function createEnvironment(flags: number): Required<SoftfloatEnvironment> {
  return {
    rounding: "nearest-even",
    flushToZero: false,
    flushInputs: false,
    defaultNaN: false,
    alternateHandling: false,
    fusedDot: false,
    flushBinary16: false,
    alternativeBinary16: false,
    flags,
  };
}

/** An environment that starts with these flags is never written to, so it can be shared. */
export const ALL_FLAGS = 0xff;

export const DEFAULTS: Environment = /* @__PURE__ */ createEnvironment(ALL_FLAGS);

export function raise(env: Environment, flags: number): void {
  const before = env.flags ?? 0;
  if ((before | flags) !== before && !Object.isFrozen(env)) env.flags = before | flags;
}
