import { definePlugin, type Plugin } from "@bfsim/registry";
import { predicated } from "./predicated.js";
import { quarterTile } from "./quarter-tile.js";
import { sparse } from "./sparse.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sme-outer-product",
  instructions: [predicated, quarterTile, sparse],
});

export default plugin;
