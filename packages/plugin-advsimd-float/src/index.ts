import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic, estimates, immediates, productsByElement, unary } from "./arithmetic.js";
import { comparisons, comparisonsWithZero } from "./comparisons.js";
import { complex } from "./complex.js";
import { fromIntegers, toRoundedIntegers, truncations } from "./integers.js";
import { reductions } from "./reductions.js";
import { betweenPrecisions, longProducts } from "./widths.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-advsimd-float",
  instructions: [
    immediates,
    arithmetic,
    productsByElement,
    betweenPrecisions,
    fromIntegers,
    truncations,
    reductions,
    unary,
    comparisons,
    comparisonsWithZero,
    toRoundedIntegers,
    estimates,
    longProducts,
    complex,
  ],
});

export default plugin;
