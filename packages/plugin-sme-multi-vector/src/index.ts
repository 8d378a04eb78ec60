import { definePlugin, type Plugin } from "@bfsim/registry";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sme-multi-vector", instructions: [] });

export default plugin;
