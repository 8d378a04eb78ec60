export type { SourceContext, Value } from "./cursor.js";
export type {
  Alias,
  Declaration,
  Decoded,
  DescribedDeclaration,
  Instruction,
  Operands,
  Plugin,
  Prefixable,
  Site,
  Spelling,
  Step,
} from "./declarations.js";
export { defineGroup, type FormGroup, type FormGroupDeclaration, type Forms } from "./group.js";
export { defineInstruction } from "./instruction.js";
export type { LeftOut } from "./left-out.js";
export { except, fromFields, type Operand, type OperandKind } from "./operand.js";
export { decodeBitmask, encodeBitmask } from "./operands/bitmask.js";
export { floatImmediate } from "./operands/float-immediates.js";
export {
  choice,
  condition,
  type ImmediateOptions,
  immediate,
  label,
  laneIndex,
  offsetRange,
} from "./operands/immediates.js";
export { type ListOptions, list } from "./operands/lists.js";
export { generalRegister, type RegisterOptions, register } from "./operands/registers.js";
export { ParseError } from "./parser.js";
export { definePlugin, type PluginDeclaration, PluginError, type Precedence } from "./plugin.js";
export { type Description, Registry } from "./registry.js";
export { type Mode, modes, type Requirements, unmetRequirement } from "./requirements.js";
export { Scanner } from "./scanner.js";
