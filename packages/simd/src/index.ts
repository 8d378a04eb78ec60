export { sumAsBinary16, sumOfProducts } from "./fp8-products.js";
export { type Comparison, type Flagged, General, type GeneralControls, type GeneralResult } from "./general.js";
export { combine, Guard, type MustCheck, type Range } from "./guard.js";
export { Ordinary, type OrdinaryControls, powerOfTwo, type Rounded } from "./ordinary.js";
export { OrdinaryShort, type RoundedShort } from "./ordinary-short.js";
export { evenLanes, interleave, oddLanes, type Quad, quad, type Rounding, SIGN } from "./quad.js";
export { narrow, narrowToOdd, type Shape, sumError, type Wide, widen } from "./rounding.js";
export {
  BINARY16,
  E4M3,
  E5M2,
  fromBinary16,
  fromFiniteBinary16,
  type ShortFormat,
  shorten,
  toBinary16,
  widenFp8,
} from "./short-formats.js";
