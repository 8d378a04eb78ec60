import {
  and,
  anyTrue,
  type Context,
  type Expression,
  endOfTrue,
  lookUp,
  type Place,
  type Statement,
  scalar,
  select,
  set,
  sub,
  x,
  z,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Operands } from "@bfsim/registry";
import { active, setZ, unsignedOf } from "../elements.js";
import { GENERAL_WIDTHS, scalarOfT, T } from "../operands.js";
import { sve } from "../requirements.js";

/** These take the element after the last active one, or with `B` that one itself. */
function last(letter: string, B: number): Forms {
  // With none active, the final element counts as the last active one.
  const element = (source: number, { Pg, T }: Operands, { vectorBytes }: Context): Expression => {
    const elements = vectorBytes >> T;
    return lookUp(z(source, unsignedOf(T)), elements, and(sub(endOfTrue(active(Pg, T), elements), B), elements - 1));
  };
  const isAny = ({ Pg, T }: Operands, { vectorBytes }: Context): Expression => anyTrue(active(Pg, T), vectorBytes >> T);
  // What is above the element is cleared even if none is active.
  const update = (place: Place, operands: Operands, context: Context): Statement =>
    set(place, select(isAny(operands, context), element(operands.Zm, operands, context), place));
  const toScalar = { operands: { T, V: scalarOfT }, requires: sve };
  return [
    GENERAL_WIDTHS.map(({ R, T }) => [
      defineInstruction({
        syntax: `last${letter} <${R}d>, <Pg>, <Zn>.<T>`,
        encoding: `00000101 T:2 10000 ${B} 101 Pg:3 Zn:5 Rd:5`,
        operands: { T },
        requires: sve,
        behaviour: (operands, context) =>
          set(x(operands.Rd, unsignedOf(operands.T)), element(operands.Zn, operands, context)),
      }),
      defineInstruction({
        syntax: `clast${letter} <${R}dn>, <Pg>, <${R}dn>, <Zm>.<T>`,
        encoding: `00000101 T:2 11000 ${B} 101 Pg:3 Zm:5 Rdn:5`,
        operands: { T },
        requires: sve,
        behaviour: (operands, context) => update(x(operands.Rdn, unsignedOf(operands.T)), operands, context),
      }),
    ]),
    defineInstruction({
      ...toScalar,
      syntax: `last${letter} <V>, <Pg>, <Zn>.<T>`,
      encoding: `00000101 T:2 10001 ${B} 100 Pg:3 Zn:5 Vn:5`,
      behaviour: (operands, context) =>
        set(scalar(operands.V, unsignedOf(operands.T)), element(operands.Zn, operands, context)),
    }),
    defineInstruction({
      ...toScalar,
      syntax: `clast${letter} <V>, <Pg>, <V>, <Zm>.<T>`,
      encoding: `00000101 T:2 10101 ${B} 100 Pg:3 Zm:5 Vn:5`,
      behaviour: (operands, context) => update(scalar(operands.V, unsignedOf(operands.T)), operands, context),
    }),
    defineInstruction({
      syntax: `clast${letter} <Zdn>.<T>, <Pg>, <Zdn>.<T>, <Zm>.<T>`,
      encoding: `00000101 T:2 10100 ${B} 100 Pg:3 Zm:5 Zdn:5`,
      operands: { T },
      requires: sve,
      prefixable: { destination: "Zdn" },
      behaviour: (operands, context) =>
        setZ(operands.Zdn, element(operands.Zm, operands, context), isAny(operands, context)),
    }),
  ];
}

export const extracts: FormGroup = defineGroup({
  mnemonics: "clasta clastb lasta lastb",
  encodings: ["00000101 xx1xx0xx 10"],
  forms: () => ["a", "b"].map(last),
});
