// Shifts by a register. Those by a constant are aliases of the bitfield moves.

import { defineGroup, type FormGroup, type Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { funnel } from "./halves.js";
import { type TwoSources, twoSources } from "./two-sources.js";

function shiftLeft({ words }: Cpu, d: number, n: number, m: number): Step {
  return () => {
    const amount = words[m] & 31;
    const low = words[n];
    const far = words[m] & 32;
    words[d + 1] = far ? low << amount : (words[n + 1] << amount) | ((low >>> 1) >>> (31 - amount));
    words[d] = far ? 0 : low << amount;
  };
}

/** `fill` gives the half that comes in from the left, from the half that leaves at the right and the top one. */
function shiftRight(fill: (leaving: number, top: number) => number): TwoSources["wide"] {
  return ({ words }, d, n, m) =>
    () => {
      const amount = words[m] & 31;
      const far = words[m] & 32;
      const low = words[far ? n + 1 : n];
      const high = far ? fill(words[n], low) : words[n + 1];
      words[d] = funnel(high, low, amount);
      words[d + 1] = funnel(fill(low, high), high, amount);
    };
}

// JavaScript too takes a 32-bit shift's amount modulo 32.
export const shifts: FormGroup = defineGroup({
  mnemonics: "asr asrv lsl lslv lsr lsrv ror rorv",
  encodings: ["x0011010 110xxxxx 0010"],
  forms: () => [
    twoSources("lsl", "001000", { narrow: (n, m) => n << m, wide: shiftLeft }, "lslv"),
    twoSources("lsr", "001001", { narrow: (n, m) => (n >>> m) | 0, wide: shiftRight(() => 0) }, "lsrv"),
    twoSources("asr", "001010", { narrow: (n, m) => n >> m, wide: shiftRight((_, top) => top >> 31) }, "asrv"),
    twoSources(
      "ror",
      "001011",
      { narrow: (n, m) => funnel(n, n, m & 31), wide: shiftRight((leaving) => leaving) },
      "rorv",
    ),
  ],
});
