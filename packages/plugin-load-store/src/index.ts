import { definePlugin, type Plugin } from "@bfsim/registry";
import { ordered } from "./ordered.js";
import { pairs } from "./pairs.js";
import { prefetch } from "./prefetch.js";
import { singleGeneral, singleSimd, singleUnprivileged } from "./single.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-load-store",
  instructions: [singleGeneral, singleSimd, pairs, ordered, prefetch, singleUnprivileged],
});

export default plugin;
