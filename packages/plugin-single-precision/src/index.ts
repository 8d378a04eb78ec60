import { definePlugin, type Plugin } from "@bfsim/registry";
import { advsimd } from "./advsimd.js";
import { compareToFlags } from "./compare-flags.js";
import { compareLanes } from "./compare-lanes.js";
import { conversions } from "./conversions.js";
import { estimates } from "./estimates.js";
import { moves } from "./moves.js";
import { multiVector } from "./multi-vector.js";
import { precisions } from "./precisions.js";
import { roundings } from "./round-to-integral.js";
import { scalar } from "./scalar.js";
import { sveArithmetic } from "./sve.js";
import { sveReductions } from "./sve-reductions.js";
import { intoZa } from "./za.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-single-precision",
  instructions: [
    moves,
    scalar,
    advsimd,
    sveArithmetic,
    sveReductions,
    multiVector,
    intoZa,
    compareToFlags,
    compareLanes,
    conversions,
    precisions,
    roundings,
    estimates,
  ],
  features: [{ name: "ssve-fexpa", title: "FEAT_SSVE_FEXPA", needs: ["sme2p1"] }],
});

export default plugin;
