// Advanced SIMD's integer instructions, loads and stores.
import { type Exceptions, keepsPast128Bits } from "./departure.js";

export const advsimd: Exceptions = {
  departures: [
    {
      text: /^(shll2? |ld[1-4] \{.*\}\[)/,
      explains: keepsPast128Bits,
      reason: "QEMU leaves the rest of the Z register as it was, where writing a V register must zero it",
    },
    {
      text: /^\w+ [vbhsdq]\d/,
      explains: keepsPast128Bits,
      mendedIn: 11,
      reason: "Older versions of QEMU leave the rest of the Z register as it was in these forms too",
    },
  ],
  unrecorded: [],
};
