import { definePlugin, type Plugin } from "@bfsim/registry";
import { approximations } from "./approximations.js";
import { arithmetic, extrema } from "./arithmetic.js";
import { comparisons } from "./comparisons.js";
import { complex } from "./complex.js";
import { betweenPrecisions, fromIntegers, toIntegers } from "./conversions.js";
import { moves } from "./moves.js";
import { products } from "./products.js";
import { reducedExtrema, sums } from "./reductions.js";
import { sumsOfProducts } from "./sums-of-products.js";
import { roundings, unary } from "./unary.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sve-float",
  instructions: [
    moves,
    products,
    arithmetic,
    extrema,
    sums,
    sumsOfProducts,
    comparisons,
    betweenPrecisions,
    fromIntegers,
    toIntegers,
    unary,
    reducedExtrema,
    roundings,
    approximations,
    complex,
  ],
});

export default plugin;
