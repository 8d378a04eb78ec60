import { definePlugin, type Plugin } from "@bfsim/registry";
import { accumulations } from "./accumulations.js";
import { addresses } from "./addresses.js";
import { arithmetic } from "./arithmetic.js";
import { broadcasts } from "./broadcasts.js";
import { compares } from "./compares.js";
import { counts } from "./counts.js";
import { extracts } from "./extracts.js";
import { multiplies } from "./multiplies.js";
import { permutes } from "./permutes.js";
import { predicateLogic } from "./predicate-logic.js";
import { predicatePermutes } from "./predicate-permutes.js";
import { constantPredicates } from "./ptrue.js";
import { reductions } from "./reductions.js";
import { selects } from "./selects.js";
import { sequences } from "./sequences.js";
import { shifts } from "./shifts.js";
import { twoWidths } from "./two-widths.js";
import { unaries } from "./unary.js";
import { loopPredicates } from "./while.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sve-integer",
  instructions: [
    [constantPredicates, loopPredicates, predicateLogic, predicatePermutes, counts],
    [broadcasts, sequences, permutes, selects, extracts],
    [arithmetic, shifts, unaries, compares, reductions, multiplies, addresses, twoWidths, accumulations],
  ],
  // The one-register permutes of quadwords came with the double-precision matrix multiply.
  features: [{ name: "f64mm", title: "FEAT_F64MM", needs: ["sve"] }],
});

export default plugin;
