import type { ComputedValue } from "@bfsim/state";

export const ROUNDING_MODES = ["RN", "RP", "RM", "RZ"] as const;
export const CONTROL_BITS = {
  FZ: 1 << 24,
  FIZ: 1 << 0,
  AH: 1 << 1,
  DN: 1 << 25,
  EBF: 1 << 13,
  FZ16: 1 << 19,
  AHP: 1 << 26,
} as const;
export const RMODE_SHIFT = 22;

/** What governs a calculation: FPCR, with whatever the operation overrides. */
export interface Controls {
  readonly rounding: (typeof ROUNDING_MODES)[number] | "odd" | "away";
  /** Whether the instruction chose the rounding, and not FPCR. */
  readonly hasOwnRounding: boolean;
  readonly flushResults: boolean;
  readonly flushInputs: boolean;
  /** Binary16 operands and results obey this in place of those two. */
  readonly flushBinary16: boolean;
  readonly alternativeBinary16: boolean;
  readonly alternate: boolean;
  readonly fusedDot: boolean;
  /** Why every NaN result is the default NaN, where that is so. */
  readonly defaultNaN: string | undefined;
  /** Where no flags are raised, the subject of the sentence "… raises no flags." */
  readonly silent: string | undefined;
  /** Why operands and results are flushed, where that is not FPCR's FZ or FIZ. */
  readonly flushCause?: string;
}

const OWN_ROUNDINGS = {
  "nearest-even": "RN",
  "toward-positive": "RP",
  "toward-negative": "RM",
  "toward-zero": "RZ",
  "nearest-away": "away",
  odd: "odd",
} as const;

/** Where an operation runs, and what its instruction chooses for it. */
export interface Setting extends NonNullable<ComputedValue["settings"]> {
  readonly fpcr: number;
  readonly fpmr: bigint;
  readonly inZa: boolean;
}

export function controlsIn({ fpcr, inZa, rounding }: Setting): Controls {
  const isSet = (name: keyof typeof CONTROL_BITS): boolean => (fpcr & CONTROL_BITS[name]) !== 0;
  return {
    rounding: rounding ? OWN_ROUNDINGS[rounding] : ROUNDING_MODES[(fpcr >> RMODE_SHIFT) & 3],
    hasOwnRounding: rounding !== undefined,
    flushResults: isSet("FZ"),
    flushInputs: isSet("FIZ"),
    flushBinary16: isSet("FZ16"),
    alternativeBinary16: isSet("AHP"),
    alternate: isSet("AH"),
    fusedDot: isSet("EBF"),
    defaultNaN: inZa ? "the result goes to ZA" : isSet("DN") ? "FPCR.DN is set" : undefined,
    silent: inZa ? "A result in ZA" : undefined,
  };
}

/** The fields of an FPCR value that bear on arithmetic and are not zero, such as `["RMode=RZ", "FZ"]`. */
export function controlNames(fpcr: number): string[] {
  const mode = (fpcr >> RMODE_SHIFT) & 3;
  const set = Object.entries(CONTROL_BITS).flatMap(([name, bit]) => (fpcr & bit ? [name] : []));
  return mode === 0 ? set : [`RMode=${ROUNDING_MODES[mode]}`, ...set];
}
