import { constant, convert, equal, greater, greaterOrEqual, less, lessOrEqual, notEqual, z } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
} from "@bfsim/registry";
import { overlapping, signedOf, type TypeOf, unsignedOf } from "../elements.js";
import { sizes, T } from "../operands.js";
import { sve } from "../requirements.js";
import type { Binary } from "../shapes.js";
import { setTested } from "./tested.js";

/** Its name, its test, and the name of the condition that holds of the same operands the other way round. */
type Condition = readonly [name: string, holds: Binary, mirror?: string];

/** Two conditions that differ in the bit `ne`, with their opcodes for wide elements, an immediate and like elements. */
function pair(
  typeOf: TypeOf,
  conditions: readonly Condition[],
  wideOp: string,
  immediateOp: string,
  vectorOp?: string,
): Forms {
  const signed = typeOf === signedOf;
  return conditions.map(([name, holds, mirror], ne) => {
    const start = `cmp${name} <Pd>.<T>, <Pg>/z, <Zn>.<T>`;
    const end = `Pg:3 Zn:5 ${ne} Pd:4`;
    const withLike = (): Instruction =>
      defineInstruction({
        syntax: `${start}, <Zm>.<T>`,
        encoding: `00100100 T:2 0 Zm:5 ${vectorOp} ${end}`,
        operands: { T },
        aliases: mirror ? [{ syntax: `cmp${mirror} <Pd>.<T>, <Pg>/z, <Zm>.<T>, <Zn>.<T>`, printed: false }] : [],
        requires: sve,
        behaviour(operands, context) {
          const { Zn, Zm, T } = operands;
          return setTested(operands, context, holds(z(Zn, typeOf(T)), z(Zm, typeOf(T))));
        },
      });
    const withWide = defineInstruction({
      syntax: `${start}, <Zm>.d`,
      encoding: `00100100 T:2 0 Zm:5 ${wideOp} ${end}`,
      operands: { T: sizes(0, 2) },
      requires: sve,
      behaviour(operands, context) {
        const { Zn, Zm, T } = operands;
        const wide = typeOf(3);
        return setTested(operands, context, holds(convert(wide, z(Zn, typeOf(T))), overlapping(z(Zm, wide), T)));
      },
    });
    const withImmediate = defineInstruction({
      syntax: `${start}, #<imm>`,
      encoding: `${signed ? "00100101 T:2 0 imm:5" : "00100100 T:2 1 imm:7"} ${immediateOp} ${end}`,
      operands: { T, imm: immediate({ signed }) },
      requires: sve,
      behaviour(operands, context) {
        const { Zn, imm, T } = operands;
        return setTested(operands, context, holds(z(Zn, typeOf(T)), constant(typeOf(T), imm)));
      },
    });
    return [vectorOp ? withLike() : [], withWide, withImmediate];
  });
}

export const compares: FormGroup = defineGroup({
  mnemonics: "cmpeq cmpge cmpgt cmphi cmphs cmple cmplo cmpls cmplt cmpne",
  encodings: ["00100100", "00100101 xx0xxxxx 00", "0010010x xx0xxxxx 100"],
  forms() {
    const [eq, ne]: Condition[] = [
      ["eq", equal],
      ["ne", notEqual],
    ];
    const [ge, gt, lt, le]: Condition[] = [
      ["ge", greaterOrEqual, "le"],
      ["gt", greater, "lt"],
      ["lt", less],
      ["le", lessOrEqual],
    ];
    const [hs, hi, lo, ls]: Condition[] = [
      ["hs", greaterOrEqual, "ls"],
      ["hi", greater, "lo"],
      ["lo", less],
      ["ls", lessOrEqual],
    ];
    return [
      pair(signedOf, [eq, ne], "001", "100", "101"),
      pair(signedOf, [ge, gt], "010", "000", "100"),
      pair(signedOf, [lt, le], "011", "001"),
      pair(unsignedOf, [hs, hi], "110", "0", "000"),
      pair(unsignedOf, [lo, ls], "111", "1"),
    ];
  },
});
