import { definePlugin, type Plugin } from "@bfsim/registry";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sme-za", instructions: [] });

export default plugin;
