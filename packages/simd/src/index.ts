export { type Flagged, General, type GeneralControls, type GeneralResult } from "./general.js";
export { combine, Guard } from "./guard.js";
export { Ordinary, type OrdinaryControls, type Rounded } from "./ordinary.js";
export { evenLanes, interleave, oddLanes, type Quad, quad, type Rounding, SIGN } from "./quad.js";
export type { Body } from "./wasm/body.js";
export {
  anyTrue,
  firstLane,
  i8x16,
  i16x8,
  i32,
  i32x4,
  load,
  loadInt,
  shift32,
  shuffle,
  v128,
} from "./wasm/instructions.js";
export { type Entry, instantiate, isSimdAvailable, ModuleBuilder } from "./wasm/module.js";
export { bytes, I32, int, type Node, splat, V128 } from "./wasm/node.js";
