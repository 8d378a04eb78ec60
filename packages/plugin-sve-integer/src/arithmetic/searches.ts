// The instructions that look for each element of one vector among those of another.
import { acrossLanes, add, bytesOf, convert, type Expression, equal, indexed, not, or, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";
import { active, setZ, unsignedOf } from "../elements.js";
import { sizes } from "../operands.js";
import { setTested } from "../predicates/tested.js";
import { needing } from "../requirements.js";
import { unpredicated } from "../shapes.js";

const requires = needing("sve2", modes.nonStreaming);

/** For each place in a 128-bit segment, whether each element of `n` equals what its own segment of `m` has there. */
function matches(n: Expression, m: Expression): Expression[] {
  return Array.from({ length: 16 / bytesOf(m.type) }, (_, place) => equal(n, indexed(m, place)));
}

function match(mnemonic: string, ne: number): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Pd>.<T>, <Pg>/z, <Zn>.<T>, <Zm>.<T>`,
    encoding: `01000101 T:2 1 Zm:5 100 Pg:3 Zn:5 ${ne} Pd:4`,
    operands: { T: sizes(0, 1) },
    requires,
    behaviour(operands, context) {
      const { Zn, Zm, T } = operands;
      const found = matches(z(Zn, unsignedOf(T)), z(Zm, unsignedOf(T))).reduce((any, next) => or(any, next));
      return setTested(operands, context, ne ? not(found) : found);
    },
  });
}

function countInSegments(n: Expression, m: Expression): Expression {
  return matches(n, m)
    .map((isEqual) => convert("u8", isEqual))
    .reduce((sum, next) => add(sum, next));
}

/** For each active element of `n`, how many active elements of `m`, up to its own place, equal it. */
function countSoFar(n: bigint[], m: bigint[], isActive: boolean[]): number[] {
  const seen = new Map<bigint, number>();
  return n.map((sought, at) => {
    if (!isActive[at]) return 0;
    seen.set(m[at], (seen.get(m[at]) ?? 0) + 1);
    return seen.get(sought) ?? 0;
  });
}

export const searches: FormGroup = defineGroup({
  mnemonics: "histcnt histseg match nmatch",
  encodings: ["01000101 xx1xxxxx 101000", "01000101 xx1xxxxx 1x0"],
  forms: () => [
    ["match", "nmatch"].map(match),
    unpredicated("histseg", "01000101 T:2 1 Zm:5 101000", unsignedOf, countInSegments, {
      requires,
      sizes: sizes(0, 0),
    }),
    defineInstruction({
      syntax: "histcnt <Zd>.<T>, <Pg>/z, <Zn>.<T>, <Zm>.<T>",
      encoding: "01000101 T:2 1 Zm:5 110 Pg:3 Zn:5 Zd:5",
      operands: { T: sizes(2, 3) },
      requires,
      behaviour({ Zd, Pg, Zn, Zm, T }, { vectorBytes }) {
        const type = unsignedOf(T);
        return setZ(Zd, acrossLanes(type, [z(Zn, type), z(Zm, type), active(Pg, T)], vectorBytes >> T, countSoFar));
      },
    }),
  ],
});
