import { definePlugin, type Plugin } from "@bfsim/registry";
import { firstFaultRegister } from "./first-fault-register.js";
import { firstFaultingGathers, gathers, scatters, withScalarOffset } from "./gather-scatter.js";
import { multiVector } from "./multi-vector.js";
import { prefetches } from "./prefetch.js";
import { replicating } from "./replicating.js";
import { singleVector, speculative } from "./single-vector.js";
import { structures } from "./structures.js";
import { wholeRegisters } from "./whole-register.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sve-memory",
  instructions: [
    singleVector,
    multiVector,
    structures,
    replicating,
    wholeRegisters,
    gathers,
    scatters,
    prefetches,
    speculative,
    firstFaultRegister,
    firstFaultingGathers,
    withScalarOffset,
  ],
});

export default plugin;
