import {
  add,
  and,
  type Context,
  constant,
  convert,
  counter,
  countTrue,
  type Expression,
  endOfTrue,
  firstTrue,
  isSigned,
  less,
  type Statement,
  saturatingAdd,
  saturatingSub,
  select,
  set,
  sub,
  x,
  z,
} from "@bfsim/behaviour";
import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  modes,
  type Operands,
  type Requirements,
} from "@bfsim/registry";
import { active, bySign, setZ, signedOf, type TypeOf } from "../elements.js";
import { binary, LETTERS, SIZES, sizes, T } from "../operands.js";
import { countOf, multiplier, pattern } from "../pattern.js";
import { counters, needing, sve, sve2p2 } from "../requirements.js";
import type { Binary } from "../shapes.js";

/** One of INC, DEC, SQINC, UQINC, SQDEC and UQDEC. `U` is absent from the two that wrap. */
interface Change {
  readonly stem: string;
  readonly D: number;
  readonly U?: number;
  readonly typeOf: TypeOf;
  readonly operation: Binary;
}

/** `sf` is set for 64 bits. A result of 32 is extended by its own sign. */
function changeScalar({ typeOf, operation }: Change, Rdn: number, sf: number, count: Expression): Statement {
  const type = typeOf(2 + sf);
  const result = operation(x(Rdn, type), convert(type, count));
  return isSigned(type) ? set(x(Rdn, "i64"), convert("i64", result)) : set(x(Rdn, type), result);
}

function changeVector({ typeOf, operation }: Change, Zdn: number, size: number, count: Expression): Statement {
  return setZ(Zdn, operation(z(Zdn, typeOf(size)), convert(typeOf(size), count)));
}

const BY_PATTERN = "(, <pattern>(, mul <multiplier>))";

function patternCount({ pattern, multiplier }: Operands, { vectorBytes }: Context, size: number): Expression {
  return constant("u64", multiplier * countOf(pattern, vectorBytes >> size));
}

function byPattern(change: Change, size: number): Forms {
  const { stem, D, U } = change;
  const mnemonic = `${stem}${"bhwd"[size]}`;
  const shape = { operands: { pattern, multiplier }, requires: sve };
  const scalar = (registers: string, sf: number): Instruction =>
    defineInstruction({
      ...shape,
      syntax: `${mnemonic} ${registers}${BY_PATTERN}`,
      encoding: `00000100 ${binary(size)} 1 ${sf} multiplier:4 111 ${U === undefined ? `00 ${D}` : `1 ${D} ${U}`} pattern:5 Rdn:5`,
      behaviour: (operands, context) => changeScalar(change, operands.Rdn, sf, patternCount(operands, context, size)),
    });
  const vector = (): Instruction =>
    defineInstruction({
      ...shape,
      syntax: `${mnemonic} <Zdn>.${LETTERS[size]}${BY_PATTERN}`,
      encoding: `00000100 ${binary(size)} 1 ${U === undefined ? `1 multiplier:4 11000 ${D}` : `0 multiplier:4 1100 ${D} ${U}`} pattern:5 Zdn:5`,
      prefixable: { destination: "Zdn" },
      behaviour: (operands, context) => changeVector(change, operands.Zdn, size, patternCount(operands, context, size)),
    });
  return [scalar("<Xdn>", 1), U === undefined ? [] : scalar(U ? "<Wdn>" : "<Xdn>, <Wdn>", 0), size > 0 ? vector() : []];
}

function predicateCount({ Pm, T }: Operands, { vectorBytes }: Context): Expression {
  return countTrue(active(Pm, T), vectorBytes >> T);
}

function byPredicate(change: Change): Forms {
  const { stem, D, U } = change;
  const top = `00100101 T:2 101 ${U === undefined ? `10 ${D}` : `0 ${D} ${U}`} 1000`;
  const scalar = (operandText: string, sf: number): Instruction =>
    defineInstruction({
      syntax: `${stem}p ${operandText}`,
      encoding: `${top} 1 ${U === undefined ? 0 : sf} 0 Pm:4 Rdn:5`,
      operands: { T },
      requires: sve,
      behaviour: (operands, context) => changeScalar(change, operands.Rdn, sf, predicateCount(operands, context)),
    });
  const vector = defineInstruction({
    syntax: `${stem}p <Zdn>.<T>, <Pm>.<T>`,
    encoding: `${top} 000 Pm:4 Zdn:5`,
    operands: { T: sizes(1, 3) },
    aliases: [{ syntax: `${stem}p <Zdn>.<T>, <Pm>`, printed: false }],
    requires: sve,
    prefixable: { destination: "Zdn" },
    behaviour: (operands, context) => changeVector(change, operands.Zdn, operands.T, predicateCount(operands, context)),
  });
  const narrow = U === undefined ? [] : scalar(U ? "<Wdn>, <Pm>.<T>" : "<Xdn>, <Pm>.<T>, <Wdn>", 0);
  return [scalar("<Xdn>, <Pm>.<T>", 1), narrow, vector];
}

function changing(change: Change): Forms {
  return [SIZES.map((size) => byPattern(change, size)), byPredicate(change)];
}

function cnt(size: number): Instruction {
  return defineInstruction({
    syntax: `cnt${"bhwd"[size]} <Xd>${BY_PATTERN}`,
    encoding: `00000100 ${binary(size)} 10 multiplier:4 111000 pattern:5 Rd:5`,
    operands: { pattern, multiplier },
    requires: sve,
    behaviour: (operands, context) => set(x(operands.Rd), patternCount(operands, context, size)),
  });
}

/** Writes Xd with the count or a position of the elements that are both active and true. */
function ofTrueElements(mnemonic: string, opc: string, requires: Requirements, measure: typeof countTrue): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Xd>, <Pg>, <Pn>.<T>`,
    encoding: `00100101 T:2 100 ${opc} 10 Pg:4 0 Pn:4 Rd:5`,
    operands: { T },
    requires,
    behaviour: ({ Rd, Pg, Pn, T }, { vectorBytes }) =>
      set(x(Rd), convert("i64", measure(and(active(Pg, T), active(Pn, T)), vectorBytes >> T))),
  });
}

function firstOrMinusOne(truths: Expression, count: number): Expression {
  const first = convert("i32", firstTrue(truths, count));
  return select(less(first, count), first, -1);
}

function lastOrMinusOne(truths: Expression, count: number): Expression {
  return sub(convert("i32", endOfTrue(truths, count)), 1);
}

/** ADDVL, ADDPL and RDVL. The versions with an S in their names take the streaming length in either mode. */
function lengths(s: string, streaming: number): Forms {
  const shape = {
    operands: { imm: immediate({ signed: true }) },
    requires: streaming ? needing("sme", modes.any) : sve,
  };
  const lengthOf = (context: Context): number => (streaming ? context.streamingBytes : context.vectorBytes);
  const adds = ["vl", "pl"].map((unit, op) =>
    defineInstruction({
      ...shape,
      syntax: `add${s}${unit} <Xd|SP>, <Xn|SP>, #<imm>`,
      encoding: `00000100 0 ${op} 1 Rn:5 0101 ${streaming} imm:6 Rd:5`,
      behaviour: ({ Rd, Rn, imm }, context) => set(x(Rd), add(x(Rn), imm * (lengthOf(context) >> (3 * op)))),
    }),
  );
  const read = defineInstruction({
    ...shape,
    syntax: `rd${s}vl <Xd>, #<imm>`,
    encoding: `00000100 101 11111 0101 ${streaming} imm:6 Rd:5`,
    behaviour: ({ Rd, imm }, context) => set(x(Rd), imm * lengthOf(context)),
  });
  return [adds, read];
}

export const counts: FormGroup = defineGroup({
  mnemonics: `addpl addspl addsvl addvl cntb cntd cnth cntp cntw decb decd dech decp decw firstp incb incd inch
    incp incw lastp rdsvl rdvl`,
  encodings: ["00000100 xx1xxxxx 0101", "00000100 xx1xxxxx 11x00", "00100101 xx10xxxx 10"],
  forms: () => [
    SIZES.map(cnt),
    changing({ stem: "inc", D: 0, typeOf: signedOf, operation: add }),
    changing({ stem: "dec", D: 1, typeOf: signedOf, operation: sub }),
    ["", "s"].map(lengths),
    ofTrueElements("cntp", "000", sve, countTrue),
    ofTrueElements("firstp", "001", sve2p2, firstOrMinusOne),
    ofTrueElements("lastp", "010", sve2p2, lastOrMinusOne),
    defineInstruction({
      syntax: "cntp <Xd>, <PNn>.<T>, <vl>",
      encoding: "00100101 T:2 100000 10000 vl:1 1 PNn:4 Rd:5",
      operands: { T, vl: choice(["vlx2", "vlx4"]) },
      requires: counters,
      behaviour: ({ Rd, PNn, T, vl }, { vectorBytes }) =>
        set(x(Rd, "u32"), countTrue(counter(PNn, 1 << T), (vectorBytes << (vl + 1)) >> T)),
    }),
  ],
});

export const saturatingCounts: FormGroup = defineGroup({
  mnemonics: `sqdecb sqdecd sqdech sqdecp sqdecw sqincb sqincd sqinch sqincp sqincw uqdecb uqdecd uqdech uqdecp
    uqdecw uqincb uqincd uqinch uqincp uqincw`,
  encodings: ["00000100 xx10xxxx 1100", "00000100 xx1xxxxx 1111", "00100101 xx1010xx 1000"],
  forms: () =>
    bySign((s, U, typeOf) => [
      changing({ stem: `${s}qinc`, D: 0, U, typeOf, operation: saturatingAdd }),
      changing({ stem: `${s}qdec`, D: 1, U, typeOf, operation: saturatingSub }),
    ]),
});
