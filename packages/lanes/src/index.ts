export { copier } from "./copy.js";
export {
  type Assignment,
  all,
  any,
  type Condition,
  type Controls,
  constant,
  defineOperation,
  type Expression,
  fromLane,
  fromRow,
  not,
  type Operation,
  select,
} from "./expression.js";
export { lanewise } from "./lanewise.js";
export { type Address, activeReader, activeWriter } from "./masked-memory.js";
export { activeBelow, blender, counterMask, type Mask, predicateMask } from "./masks.js";
export {
  add,
  dotAdd,
  fromFirstFp8,
  fromSecondFp8,
  max,
  maxNum,
  min,
  minNum,
  mul,
  mulAdd,
  narrow,
  negate,
  scale,
  sub,
  toFp8,
} from "./operations.js";
export { dotAddPairs, matrixMultiplyAdd } from "./products.js";
export {
  active,
  type Bits,
  bitsOf,
  even,
  indexed,
  integers,
  type Lanes,
  odd,
  perRow,
  pick,
  type Size,
  tile,
  z,
  zaVectors,
} from "./views.js";
