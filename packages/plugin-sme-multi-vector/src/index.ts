import { definePlugin, type Plugin } from "@bfsim/registry";
import { intoLists } from "./into-lists.js";
import { intoZa } from "./into-za.js";
import { narrowing } from "./narrowing.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sme-multi-vector",
  instructions: [intoLists, intoZa, narrowing],
});

export default plugin;
