import { definePlugin, type Plugin } from "@bfsim/registry";
import { copies, forwardCopies, sets } from "./forms.js";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-memory-copy", instructions: [sets, copies, forwardCopies] });

export default plugin;
