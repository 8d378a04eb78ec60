import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic } from "./arithmetic.js";
import { comparisons } from "./comparisons.js";
import { immediates } from "./immediates.js";
import { logic, sha3Logic } from "./logic.js";
import { moves } from "./moves.js";
import { narrowing, signedNarrowing, unsignedNarrowing } from "./narrowing.js";
import { permutes } from "./permutes.js";
import { dotProducts, longProducts, products } from "./products.js";
import { reductions } from "./reductions.js";
import { doublingHighProducts, doublingLongProducts, saturatingSums } from "./saturating.js";
import { immediateShifts, registerShifts, roundingShifts, saturatingShifts } from "./shifts.js";
import { structureLoads, structureStores, wholeRegisterTransfers } from "./structures.js";
import { tables } from "./tables.js";
import { wideningShifts, wideningSums } from "./widening.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-advsimd-data",
  instructions: [
    moves,
    immediates,
    wholeRegisterTransfers,
    comparisons,
    logic,
    arithmetic,
    permutes,
    reductions,
    narrowing,
    immediateShifts,
    wideningShifts,
    wideningSums,
    products,
    longProducts,
    dotProducts,
    tables,
    structureLoads,
    structureStores,
    registerShifts,
    roundingShifts,
    saturatingSums,
    saturatingShifts,
    signedNarrowing,
    unsignedNarrowing,
    doublingHighProducts,
    doublingLongProducts,
    sha3Logic,
  ],
});

export default plugin;
