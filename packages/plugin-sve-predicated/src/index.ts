import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic } from "./arithmetic.js";
import { narrowing } from "./narrowing.js";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sve-predicated", instructions: [arithmetic, narrowing] });

export default plugin;
