import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic } from "./arithmetic.js";
import { comparisons, comparisonsWithZero } from "./comparisons.js";
import { complex } from "./complex.js";
import { betweenPrecisions } from "./conversions.js";
import { estimates } from "./estimates.js";
import { immediates } from "./immediates.js";
import { fromIntegers, toRoundedIntegers, truncations } from "./integers.js";
import { longProducts, productsByElement } from "./products.js";
import { reductions } from "./reductions.js";
import { unary } from "./unary.js";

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
