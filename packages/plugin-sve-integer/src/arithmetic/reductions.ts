import {
  add,
  and,
  convert,
  type Expression,
  type IntegerType,
  max,
  min,
  or,
  rangeOf,
  reduce,
  scalar,
  select,
  set,
  startingAt,
  v,
  xor,
  z,
} from "@bfsim/behaviour";
import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  type Instruction,
  type Operands,
} from "@bfsim/registry";
import { active, bySign, signedOf, type TypeOf, unsignedOf } from "../elements.js";
import { scalarOfT, sizes, T } from "../operands.js";
import { sve, sve2p1 } from "../requirements.js";
import type { Binary } from "../shapes.js";

/** The value that stands in for inactive elements. */
type Identity = (type: IntegerType) => bigint;

const zero: Identity = () => 0n;
const least: Identity = (type) => rangeOf(type)[0];
const greatest: Identity = (type) => rangeOf(type)[1];

function terms({ Pg, Zn, T }: Operands, typeOf: TypeOf, identity: Identity): Expression {
  return select(active(Pg, T), z(Zn, typeOf(T)), identity(typeOf(T)));
}

/** The sum has 64 bits, whatever the elements have. */
function addv(s: string, U: number, typeOf: TypeOf): Instruction {
  return defineInstruction({
    syntax: `${s}addv <Dd>, <Pg>, <Zn>.<T>`,
    encoding: `00000100 T:2 00000 ${U} 001 Pg:3 Zn:5 Rd:5`,
    operands: { T: sizes(0, U ? 3 : 2) },
    requires: sve,
    behaviour(operands, { vectorBytes }) {
      const { Rd, T } = operands;
      // No vector has enough bytes or halfwords for their sum to overflow a word.
      const sum = reduce(add, convert(typeOf(T < 2 ? 2 : 3), terms(operands, typeOf, zero)), vectorBytes >> T);
      return set(scalar(Rd, typeOf(3)), convert(typeOf(3), sum));
    },
  });
}

/** Combines the elements that have the same place in each 128-bit segment. `opc` is bits 20 to 16. */
function ofSegments(stem: string, opc: string, typeOf: TypeOf, operation: Binary, identity: Identity): Instruction {
  return defineInstruction({
    syntax: `${stem}qv <Vd>.<Ta>, <Pg>, <Zn>.<T>`,
    encoding: `00000100 T:2 0 ${opc} 001 Pg:3 Zn:5 Rd:5`,
    operands: { T, Ta: fromFields(["T"], choice(["16b", "8h", "4s", "2d"])) },
    requires: sve2p1,
    behaviour(operands, { vectorBytes }) {
      const { Rd, T } = operands;
      let folded = terms(operands, typeOf, identity);
      for (let bytes = vectorBytes / 2; bytes >= 16; bytes /= 2)
        folded = operation(folded, startingAt(folded, bytes >> T));
      return set(v(Rd, typeOf(T), 16 >> T), folded);
    },
  });
}

/** To one element and to one segment. `kind` is bits 20 and 19, and `opc` bits 17 and 16. */
function reducing(
  stem: string,
  kind: string,
  opc: string,
  typeOf: TypeOf,
  operation: Binary,
  identity: Identity,
): Forms {
  return [
    defineInstruction({
      syntax: `${stem}v <V>, <Pg>, <Zn>.<T>`,
      encoding: `00000100 T:2 0 ${kind} 0 ${opc} 001 Pg:3 Zn:5 Vn:5`,
      operands: { T, V: scalarOfT },
      requires: sve,
      behaviour(operands, { vectorBytes }) {
        const { V, T } = operands;
        return set(scalar(V, typeOf(T)), reduce(operation, terms(operands, typeOf, identity), vectorBytes >> T));
      },
    }),
    ofSegments(stem, `${kind} 1 ${opc}`, typeOf, operation, identity),
  ];
}

export const reductions: FormGroup = defineGroup({
  mnemonics: `addqv andqv andv eorqv eorv orqv orv saddv smaxqv smaxv sminqv sminv uaddv umaxqv umaxv uminqv
    uminv`,
  encodings: ["00000100 xx0xxxxx 001"],
  forms: () => [
    bySign((s, U, typeOf) => [
      addv(s, U, typeOf),
      reducing(`${s}max`, "01", `0 ${U}`, typeOf, max, least),
      reducing(`${s}min`, "01", `1 ${U}`, typeOf, min, greatest),
    ]),
    ofSegments("add", "00101", signedOf, add, zero),
    reducing("or", "11", "00", unsignedOf, or, zero),
    reducing("eor", "11", "01", unsignedOf, xor, zero),
    reducing("and", "11", "10", unsignedOf, and, greatest),
  ],
});
