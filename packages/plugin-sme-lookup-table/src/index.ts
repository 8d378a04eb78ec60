import { definePlugin, type Plugin } from "@bfsim/registry";
import { lookups } from "./lookups.js";
import { moves } from "./moves.js";

const plugin: Plugin = definePlugin({ name: "@bfsim/plugin-sme-lookup-table", instructions: [lookups, moves] });

export default plugin;
