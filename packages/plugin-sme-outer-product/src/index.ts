import { definePlugin, type Plugin } from "@bfsim/registry";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sme-outer-product", instructions: [] });

export default plugin;
