import { definePlugin, type Plugin } from "@bfsim/registry";
import { floatPredicated, integerPredicated } from "./predicated.js";
import { floatQuarterTile, integerQuarterTile } from "./quarter-tile.js";
import { sparse } from "./sparse.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sme-outer-product",
  instructions: [floatPredicated, integerPredicated, floatQuarterTile, integerQuarterTile, sparse],
});

export default plugin;
