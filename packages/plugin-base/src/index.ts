import { definePlugin, type Plugin } from "@bfsim/registry";
import { addSubtract } from "./add-subtract.js";
import { bitfields } from "./bitfields.js";
import { branches, consistentBranches } from "./branches.js";
import { caches } from "./caches.js";
import { compareAndBranch } from "./compare-and-branch.js";
import { conditional } from "./conditional.js";
import { crc } from "./crc.js";
import { exceptions } from "./exceptions.js";
import { flagManipulation } from "./flag-manipulation.js";
import { hints } from "./hints.js";
import { identification } from "./identification.js";
import { logic } from "./logic.js";
import { moves } from "./moves.js";
import { multiply } from "./multiply.js";
import { oneSource } from "./one-source.js";
import { systemRegisters } from "./system-registers.js";
import { minimumAndMaximum, twoSources } from "./two-sources.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-base",
  instructions: [
    // A MOV is the first of MOVZ, MOVN, ORR and ADD that it fits, so these three keep their order.
    moves,
    logic,
    addSubtract,
    twoSources,
    bitfields,
    multiply,
    oneSource,
    conditional,
    branches,
    hints,
    exceptions,
    systemRegisters,
    minimumAndMaximum,
    consistentBranches,
    identification,
    caches,
    crc,
    flagManipulation,
    compareAndBranch,
  ],
});

export default plugin;
