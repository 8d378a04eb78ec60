import { definePlugin, type Plugin } from "@bfsim/registry";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-advsimd", instructions: [] });

export default plugin;
