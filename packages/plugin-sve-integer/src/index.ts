import { definePlugin, type Plugin } from "@bfsim/registry";
import { addresses } from "./arithmetic/addresses.js";
import { bitPermutes } from "./arithmetic/bit-permutes.js";
import { complex } from "./arithmetic/complex.js";
import { dotProducts } from "./arithmetic/dot-products.js";
import { logic, ternaryLogic } from "./arithmetic/logic.js";
import { longProducts, saturatingLongProducts } from "./arithmetic/long-products.js";
import { narrowingShifts, narrowingSums, saturatingNarrows } from "./arithmetic/narrowing.js";
import { doublingProducts, products } from "./arithmetic/products.js";
import { reductions } from "./arithmetic/reductions.js";
import { searches } from "./arithmetic/searches.js";
import { accumulatingShifts, roundingAndSaturatingShifts, shifts } from "./arithmetic/shifts.js";
import { extrema, halvingAndPairwise, saturatingSums, sums } from "./arithmetic/sums.js";
import { reversals, unaries } from "./arithmetic/unary.js";
import { wideningShifts, wideningSums } from "./arithmetic/widening.js";
import { broadcasts } from "./moves/broadcasts.js";
import { extracts } from "./moves/extracts.js";
import { lookUps } from "./moves/look-ups.js";
import { listPermutes, permutes, segmentPermutes } from "./moves/permutes.js";
import { predicateMoves, predicatePermutes } from "./moves/predicates.js";
import { selects } from "./moves/selects.js";
import { sequences } from "./moves/sequences.js";
import { breaks } from "./predicates/breaks.js";
import { compares } from "./predicates/compares.js";
import { counts, saturatingCounts } from "./predicates/counts.js";
import { predicateLogic } from "./predicates/logic.js";
import { constantPredicates } from "./predicates/ptrue.js";
import { loopPredicates, pairsAndCounters } from "./predicates/while.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sve-integer",
  instructions: [
    [constantPredicates, loopPredicates, counts, predicateLogic, compares, pairsAndCounters],
    [broadcasts, sequences, permutes, selects, predicatePermutes, extracts, lookUps, listPermutes],
    [sums, logic, shifts, unaries, extrema, products, dotProducts, reductions, reversals, addresses],
    [wideningSums, wideningShifts, narrowingShifts, narrowingSums, longProducts, accumulatingShifts, ternaryLogic],
    [saturatingSums, saturatingCounts, saturatingNarrows, roundingAndSaturatingShifts, halvingAndPairwise],
    [doublingProducts, saturatingLongProducts, complex, breaks, predicateMoves, segmentPermutes, searches, bitPermutes],
  ],
  // The one-register permutes of quadwords came with the double-precision matrix multiply.
  features: [{ name: "f64mm", title: "FEAT_F64MM", needs: ["sve"] }],
});

export default plugin;
