import advsimdFloat from "@bfsim/plugin-advsimd-float";
import float from "@bfsim/plugin-float";
import sveFloat from "@bfsim/plugin-sve-float";
import { definePlugin, type Plugin } from "@bfsim/registry";
import { listConversions } from "./list-conversions.js";
import { multiVector } from "./multi-vector.js";
import { intoZa } from "./za.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-single-precision",
  instructions: [multiVector, intoZa, listConversions],
  includes: [float, advsimdFloat, sveFloat],
  features: [{ name: "ssve-fexpa", title: "FEAT_SSVE_FEXPA", needs: ["sme2p1"] }],
});

export default plugin;
