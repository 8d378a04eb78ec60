/** Wrong texts that LLVM takes and bfsim refuses. Each pattern matches the line that the check would print. */
const LAXITIES: readonly (readonly [RegExp, string])[] = [
  [
    /^"(ext v|[su]cvtf |fcvtz[su] ).*" is refused .*expected \d+ to \d+\)/,
    "LLVM wraps an immediate that is out of range",
  ],
  [/^"mov w.*" is refused .*fit in 32 bits/, "LLVM drops the high bits of a constant for a W register"],
  [
    /^"(adds?|subs?|cmn|cmp) (x\w+|sp), .*\bw\w+, (lsl|[su]xtx)\b[^"]*" is refused/,
    "LLVM takes a W register where the extension needs an X register",
  ],
  [/^"ldp(sw)? .*" is refused .*into one register/, "LLVM misses this unpredictable pair when there is write-back"],
  [
    /^"movprfx [^"]*; fcvtnt z\d+\.b, .*" is refused/,
    "LLVM lets MOVPRFX come before FCVTNT to FP8, which the manual does not",
  ],
];

export function knownLaxity(disagreement: string): string | undefined {
  return LAXITIES.find(([pattern]) => pattern.test(disagreement))?.[1];
}
