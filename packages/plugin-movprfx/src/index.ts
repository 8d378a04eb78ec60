import { definePlugin, type Plugin } from "@bfsim/registry";
import { movprfx } from "./movprfx.js";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-movprfx", instructions: [movprfx] });

export default plugin;
