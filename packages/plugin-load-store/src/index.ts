import { definePlugin, type Plugin } from "@bfsim/registry";
import { ordered } from "./ordered.js";
import { pairs } from "./pairs.js";
import { prefetch } from "./prefetch.js";
import { single, singleUnprivileged } from "./single.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-load-store",
  instructions: [single, pairs, ordered, prefetch, singleUnprivileged],
});

export default plugin;
