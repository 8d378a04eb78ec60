import { definePlugin, type Plugin } from "@bfsim/registry";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sve-predicated", instructions: [] });

export default plugin;
