export const ROUNDING_MODES = ["RN", "RP", "RM", "RZ"] as const;
export const CONTROL_BITS = { FZ: 1 << 24, FIZ: 1 << 0, AH: 1 << 1, DN: 1 << 25, EBF: 1 << 13 } as const;
export const RMODE_SHIFT = 22;

/** What governs a calculation: FPCR, with whatever the operation overrides. */
export interface Controls {
  readonly rounding: (typeof ROUNDING_MODES)[number] | "odd";
  readonly flushResults: boolean;
  readonly flushInputs: boolean;
  readonly alternate: boolean;
  readonly fusedDot: boolean;
  /** Why every NaN result is the default NaN, where that is so. */
  readonly defaultNaN: string | undefined;
  /** Who raises no flags, where none are raised. */
  readonly silent: string | undefined;
  /** Why operands and results are flushed, where that is not FPCR's FZ or FIZ. */
  readonly flushCause?: string;
}

export function controlsOf(fpcr: number, inZa: boolean): Controls {
  const isSet = (name: keyof typeof CONTROL_BITS): boolean => (fpcr & CONTROL_BITS[name]) !== 0;
  return {
    rounding: ROUNDING_MODES[(fpcr >> RMODE_SHIFT) & 3],
    flushResults: isSet("FZ"),
    flushInputs: isSet("FIZ"),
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
