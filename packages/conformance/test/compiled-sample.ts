/** Shares no factor with the three cases of a recorded form, or with the five vector lengths. */
const STRIDE = 11;

/**
 * Whether to run the case at this index of its file. Forced compilation takes milliseconds a case, so it gets a
 * sample unless BFSIM_EVERY_CASE is set, as it is in .ci/run.
 */
export function isChosen(simd: string, index: number): boolean {
  return simd !== "always" || index % STRIDE === 0 || Boolean(process.env.BFSIM_EVERY_CASE);
}
