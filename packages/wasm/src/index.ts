export type { Body, Label, Variable } from "./body.js";
export * from "./instructions.js";
export { type Call, type Entry, instantiate, isSimdAvailable, ModuleBuilder } from "./module.js";
export {
  branching,
  bytes,
  I32,
  I64,
  int,
  long,
  type Node,
  node,
  splat,
  splatDouble,
  splatSingle,
  V128,
  type ValueType,
} from "./node.js";
