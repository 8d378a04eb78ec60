export { type Flagged, General, type GeneralControls, type GeneralResult } from "./general.js";
export { combine, Guard } from "./guard.js";
export { Ordinary, type OrdinaryControls, type Rounded } from "./ordinary.js";
export { evenLanes, interleave, oddLanes, type Quad, quad, type Rounding, SIGN } from "./quad.js";
