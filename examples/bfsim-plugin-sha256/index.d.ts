import type { Plugin } from "@bfsim/registry";

declare const plugin: Plugin;
export default plugin;
