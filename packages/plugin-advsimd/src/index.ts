import { definePlugin, type Plugin } from "@bfsim/registry";
import { narrowing } from "./narrowing.js";
import { products } from "./products.js";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-advsimd", instructions: [narrowing, products] });

export default plugin;
