import advsimdFloat from "@bfsim/plugin-advsimd-float";
import float from "@bfsim/plugin-float";
import smeMultiVector from "@bfsim/plugin-sme-multi-vector";
import smeOuterProduct from "@bfsim/plugin-sme-outer-product";
import sveFloat from "@bfsim/plugin-sve-float";
import { definePlugin, type Plugin } from "@bfsim/registry";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-single-precision",
  includes: [float, advsimdFloat, sveFloat, smeMultiVector, smeOuterProduct],
});

export default plugin;
