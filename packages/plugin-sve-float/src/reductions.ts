import {
  add,
  bytesOf,
  type Context,
  constant,
  type Expression,
  even,
  formatOf,
  interleave,
  lane,
  max,
  maxNum,
  min,
  minNum,
  odd,
  p,
  pick,
  reduce,
  scalar,
  select,
  set,
  v,
  z,
} from "@bfsim/behaviour";
import { fromFpcr, fromNumber } from "@bfsim/bfloat16/softfloat";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  modes,
  type Operands,
} from "@bfsim/registry";
import { PRECISIONS, type Precision } from "./precisions.js";
import { nonStreaming, prefixableUnderPg, sve, sve2 } from "./requirements.js";
import type { Binary } from "./two-sources.js";

/** As `reduce`, a balanced tree, but of whole segments of `width` lanes. */
function reduceSegments(operation: Binary, source: Expression, segments: number, width: number): Expression {
  if (segments === 1) return source;
  const member = (which: number): Expression => pick(source, (at) => 2 * at - (at % width) + which * width);
  return reduceSegments(operation, operation(member(0), member(1)), segments / 2, width);
}

/** `identity` stands in for inactive lanes. NaN is the default NaN, whose sign follows FPCR.AH. */
function reductionsBy(stem: string, opc: string, operation: Binary, identity: number): Forms {
  return PRECISIONS.map(({ type, T, size }) => {
    const width = 16 / bytesOf(type);
    const terms = ({ Pg, Zn }: Operands, { fpcr }: Context): Expression =>
      select(p(Pg, type), z(Zn, type), constant(type, fromNumber(formatOf(type), identity, fromFpcr(fpcr))));
    return [
      defineInstruction({
        syntax: `${stem}v <${T.toUpperCase()}d>, <Pg>, <Zn>.${T}`,
        encoding: `01100101 ${size} 000 ${opc} 001 Pg:3 Zn:5 Rd:5`,
        requires: sve,
        behaviour: (operands, context) =>
          set(
            scalar(operands.Rd, type),
            reduce(operation, terms(operands, context), context.vectorBytes / bytesOf(type)),
          ),
      }),
      defineInstruction({
        syntax: `${stem}qv <Vd>.${width}${T}, <Pg>, <Zn>.${T}`,
        encoding: `01100100 ${size} 010 ${opc} 101 Pg:3 Zn:5 Rd:5`,
        requires: { features: ["sve2p1|sme2p1"], mode: modes.sve },
        behaviour: (operands, context) =>
          set(
            v(operands.Rd, type, width),
            reduceSegments(operation, terms(operands, context), context.vectorBytes / 16, width),
          ),
      }),
      defineInstruction({
        syntax: `${stem}p <Zdn>.${T}, <Pg>/m, <Zdn>.${T}, <Zm>.${T}`,
        encoding: `01100100 ${size} 010 ${opc} 100 Pg:3 Zm:5 Zdn:5`,
        requires: sve2,
        prefixable: prefixableUnderPg("Zdn", type),
        behaviour({ Zdn, Pg, Zm }) {
          const [n, m] = [z(Zdn, type), z(Zm, type)];
          return set(n, operation(interleave(even(n), even(m)), interleave(odd(n), odd(m))), { when: p(Pg, type) });
        },
      }),
    ];
  });
}

/** Adds the active lanes in order, rounding after each. */
function fadda({ type, T, size }: Precision): Instruction {
  const total = `<${T.toUpperCase()}dn>`;
  return defineInstruction({
    syntax: `fadda ${total}, <Pg>, ${total}, <Zm>.${T}`,
    encoding: `01100101 ${size} 0110 00 001 Pg:3 Zm:5 Rdn:5`,
    requires: nonStreaming,
    behaviour({ Rdn, Pg, Zm }, { vectorBytes }) {
      let sum: Expression = scalar(Rdn, type);
      for (let at = 0; at < vectorBytes / bytesOf(type); at++) {
        sum = select(lane(p(Pg, type), at), add(sum, lane(z(Zm, type), at)), sum);
      }
      return set(scalar(Rdn, type), sum);
    },
  });
}

export const sums: FormGroup = defineGroup({
  mnemonics: "fadda faddp faddqv faddv",
  encodings: ["0110010x xx0xx000 x0"],
  forms: () => [reductionsBy("fadd", "000", add, 0), PRECISIONS.map(fadda)],
});

export const reducedExtrema: FormGroup = defineGroup({
  mnemonics: "fmaxnmp fmaxnmqv fmaxnmv fmaxp fmaxqv fmaxv fminnmp fminnmqv fminnmv fminp fminqv fminv",
  encodings: ["01100100 xx0101xx 10", "01100101 xx0001xx 001"],
  forms: () => [
    reductionsBy("fmaxnm", "100", maxNum, Number.NaN),
    reductionsBy("fminnm", "101", minNum, Number.NaN),
    reductionsBy("fmax", "110", max, Number.NEGATIVE_INFINITY),
    reductionsBy("fmin", "111", min, Number.POSITIVE_INFINITY),
  ],
});
