import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic, fused, unary } from "./arithmetic.js";
import { comparisons } from "./comparisons.js";
import { betweenPrecisions, floorsAndCeilings, fromIntegers, toNearestIntegers, truncations } from "./conversions.js";
import { moves } from "./moves.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-float",
  instructions: [
    moves,
    arithmetic,
    fused,
    comparisons,
    betweenPrecisions,
    fromIntegers,
    truncations,
    unary,
    toNearestIntegers,
    floorsAndCeilings,
  ],
});

export default plugin;
