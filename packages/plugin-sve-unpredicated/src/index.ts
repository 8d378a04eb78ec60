import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic } from "./arithmetic.js";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sve-unpredicated", instructions: [arithmetic] });

export default plugin;
