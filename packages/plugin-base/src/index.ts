import { definePlugin, type Plugin } from "@bfsim/registry";
import { addSubtract } from "./add-subtract.js";
import { bitOrder } from "./bit-order.js";
import { bitfields } from "./bitfields.js";
import { branches } from "./branches.js";
import { conditional } from "./conditional.js";
import { divide } from "./divide.js";
import { exceptions } from "./exceptions.js";
import { hints } from "./hints.js";
import { logic } from "./logic.js";
import { moves } from "./moves.js";
import { multiply } from "./multiply.js";
import { shifts } from "./shifts.js";
import { systemRegisters } from "./system-registers.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-base",
  instructions: [
    // A MOV is the first of MOVZ, MOVN, ORR and ADD that it fits, so these three keep their order.
    moves,
    logic,
    addSubtract,
    shifts,
    bitfields,
    multiply,
    divide,
    bitOrder,
    conditional,
    branches,
    hints,
    exceptions,
    systemRegisters,
  ],
});

export default plugin;
