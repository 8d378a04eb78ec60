import { definePlugin, type Plugin } from "@bfsim/registry";
import { arithmetic } from "./arithmetic.js";
import { immediates } from "./immediates.js";
import { logic } from "./logic.js";
import { moves } from "./moves.js";
import { permutes } from "./permutes.js";
import { reductions } from "./reductions.js";
import { shifts } from "./shifts.js";
import { structures } from "./structures.js";
import { wideningAndNarrowing } from "./two-widths.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-advsimd-data",
  instructions: [moves, immediates, permutes, logic, shifts, arithmetic, wideningAndNarrowing, reductions, structures],
});

export default plugin;
