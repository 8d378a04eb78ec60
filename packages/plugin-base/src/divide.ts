import { defineGroup, type FormGroup } from "@bfsim/registry";
import { type TwoSources, twoSources } from "./two-sources.js";

// `| 0` rounds toward zero, and turns what a division by zero gives into 0, as the architecture has it.
function unsignedQuotient(n: number, m: number): number {
  return ((n >>> 0) / (m >>> 0)) | 0;
}

function wideDivision(read: "getBigInt64" | "getBigUint64"): TwoSources["wide"] {
  return ({ words, view }, d, n, m) =>
    () => {
      if ((words[n + 1] | words[m + 1]) === 0) {
        words[d] = unsignedQuotient(words[n], words[m]);
        words[d + 1] = 0;
        return;
      }
      const divisor = view[read](4 * m, true);
      view.setBigInt64(4 * d, divisor === 0n ? 0n : view[read](4 * n, true) / divisor, true);
    };
}

export const divide: FormGroup = defineGroup({
  mnemonics: "sdiv udiv",
  encodings: ["x0011010 110xxxxx 00001"],
  forms: () => [
    twoSources("udiv", "000010", { narrow: unsignedQuotient, wide: wideDivision("getBigUint64") }),
    twoSources("sdiv", "000011", { narrow: (n, m) => (n / m) | 0, wide: wideDivision("getBigInt64") }),
  ],
});
