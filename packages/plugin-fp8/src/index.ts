import { definePlugin, type Plugin } from "@bfsim/registry";
import { narrowing } from "./narrowing.js";
import { dotProducts, longProducts } from "./products.js";
import { widening } from "./widening.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-fp8",
  instructions: [narrowing, widening, dotProducts, longProducts],
});

export default plugin;
