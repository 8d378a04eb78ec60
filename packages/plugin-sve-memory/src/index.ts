import { definePlugin, type Plugin } from "@bfsim/registry";
import { gathersAndScatters } from "./gather-scatter.js";
import { multiVector } from "./multi-vector.js";
import { prefetches } from "./prefetch.js";
import { replicating } from "./replicating.js";
import { singleVector } from "./single-vector.js";
import { structures } from "./structures.js";
import { wholeRegisters } from "./whole-register.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sve-memory",
  instructions: [singleVector, multiVector, structures, replicating, wholeRegisters, gathersAndScatters, prefetches],
});

export default plugin;
