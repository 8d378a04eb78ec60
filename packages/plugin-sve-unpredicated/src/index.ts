import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic } from "./arithmetic.js";
import { widening } from "./widening.js";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sve-unpredicated", instructions: [arithmetic, widening] });

export default plugin;
