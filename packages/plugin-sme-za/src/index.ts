import { definePlugin, type Plugin } from "@bfsim/registry";
import { addVector } from "./add-vector.js";
import { loadsAndStores } from "./memory.js";
import { moves } from "./moves.js";
import { zero } from "./zero.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sme-za",
  instructions: [zero, moves, loadsAndStores, addVector],
});

export default plugin;
