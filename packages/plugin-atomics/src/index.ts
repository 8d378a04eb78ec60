import { definePlugin, type Plugin } from "@bfsim/registry";
import { compareAndSwap } from "./compare-and-swap.js";
import { exclusives } from "./exclusives.js";
import { bfloat16, floatingPoint } from "./floating-point.js";
import { bitwise, minimumAndMaximum, swapAndAdd } from "./integer.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-atomics",
  instructions: [exclusives, compareAndSwap, swapAndAdd, bitwise, minimumAndMaximum, bfloat16, floatingPoint],
});

export default plugin;
