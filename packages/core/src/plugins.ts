import advsimd from "@bfsim/plugin-advsimd";
import advsimdData from "@bfsim/plugin-advsimd-data";
import advsimdFloat from "@bfsim/plugin-advsimd-float";
import atomics from "@bfsim/plugin-atomics";
import base from "@bfsim/plugin-base";
import float from "@bfsim/plugin-float";
import fp8 from "@bfsim/plugin-fp8";
import loadStore from "@bfsim/plugin-load-store";
import memoryCopy from "@bfsim/plugin-memory-copy";
import movprfx from "@bfsim/plugin-movprfx";
import smeLookupTable from "@bfsim/plugin-sme-lookup-table";
import smeMultiVector from "@bfsim/plugin-sme-multi-vector";
import smeOuterProduct from "@bfsim/plugin-sme-outer-product";
import smeZa from "@bfsim/plugin-sme-za";
import sveFloat from "@bfsim/plugin-sve-float";
import sveInteger from "@bfsim/plugin-sve-integer";
import sveMemory from "@bfsim/plugin-sve-memory";
import svePredicated from "@bfsim/plugin-sve-predicated";
import sveUnpredicated from "@bfsim/plugin-sve-unpredicated";
import type { Plugin } from "@bfsim/registry";

export const builtInPlugins: readonly Plugin[] = Object.freeze([
  advsimd,
  advsimdData,
  advsimdFloat,
  atomics,
  base,
  float,
  fp8,
  loadStore,
  memoryCopy,
  movprfx,
  smeLookupTable,
  smeMultiVector,
  smeOuterProduct,
  smeZa,
  sveFloat,
  sveInteger,
  sveMemory,
  svePredicated,
  sveUnpredicated,
]);
