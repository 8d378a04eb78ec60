import {
  absoluteDifference,
  add,
  and,
  type Behaviour,
  convert,
  type Expression,
  equal,
  flags,
  holds,
  leading,
  less,
  lessOrEqual,
  max,
  min,
  not,
  notEqual,
  or,
  rangeOf,
  type Statement,
  select,
  set,
  setFlags,
  shiftLeft,
  shiftRight,
  special,
  sub,
  unsigned,
  x,
} from "@bfsim/behaviour";
import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  type Operands,
} from "@bfsim/registry";
import { active, signedOf, unsignedOf } from "../elements.js";
import { binary, LETTERS, SIZES, T } from "../operands.js";
import { counters, sve, sve2, sve2p1OrSme2 } from "../requirements.js";
import { INVERTED, setCounter } from "./counters.js";

/**
 * A condition and the manual's three bits for it. A loop counts up if `lt` is set, and otherwise down from the last
 * element.
 */
interface Comparison {
  readonly mnemonic: string;
  readonly U: number;
  readonly lt: number;
  readonly eq: number;
}

function comparisons(): Comparison[] {
  return ["ge", "gt", "lt", "le", "hs", "hi", "lo", "ls"].map((condition, code) => ({
    mnemonic: `while${condition}`,
    U: code >> 2,
    lt: (code >> 1) & 1,
    eq: code & 1,
  }));
}

/** The number of elements for which the comparison holds, at most `elements`. `sf` is set for X registers. */
function iterations({ U, lt, eq }: Comparison, { Rn, Rm }: Operands, sf: number, elements: number): Expression {
  const type = (U ? unsignedOf : signedOf)(2 + sf);
  const [start, limit] = [x(Rn, type), x(Rm, type)];
  const [lower, upper] = lt ? [start, limit] : [limit, start];
  const distance = convert(unsigned(type), sub(upper, lower));
  if (lt !== eq) return convert("u32", select(less(lower, upper), min(distance, elements), 0));
  const count = select(lessOrEqual(lower, upper), add(min(distance, elements - 1), 1), 0);
  // An inclusive limit at the end of the range is never passed, since the counter wraps.
  return convert("u32", select(equal(limit, rangeOf(type)[lt]), elements, count));
}

/** N if the first element is active, Z if none is, and C unless the last is. */
function setLoopFlags(count: Expression, elements: number, lt: number): Statement {
  const [none, all] = [equal(count, 0), equal(count, elements)];
  return setFlags(flags(lt ? { n: not(none), z: none, c: not(all) } : { n: all, z: none, c: none }));
}

/** Writes the flags, and one or two predicates that have so many elements each. */
function setRun({ Pd, T }: Operands, count: Expression, lt: number, elements: number, isPair = false): Behaviour {
  const total = isPair ? 2 * elements : elements;
  const boundary = lt ? count : sub(total, count);
  const side = (below: Expression): Expression => (lt ? leading(below) : not(leading(below)));
  return [
    set(active(Pd, T), side(boundary)),
    isPair && set(active(Pd + 1, T), side(sub(max(boundary, elements), elements))),
    setLoopFlags(count, total, lt),
  ];
}

function toPredicate(comparison: Comparison): Forms {
  const { mnemonic, U, lt, eq } = comparison;
  return ["W", "X"].map((R, sf) =>
    defineInstruction({
      syntax: `${mnemonic} <Pd>.<T>, <${R}n>, <${R}m>`,
      encoding: `00100101 T:2 1 Rm:5 000 ${sf} ${U} ${lt} Rn:5 ${eq} Pd:4`,
      operands: { T },
      requires: lt ? sve : sve2,
      behaviour(operands, { vectorBytes }) {
        const elements = vectorBytes >> operands.T;
        return setRun(operands, iterations(comparison, operands, sf, elements), lt, elements);
      },
    }),
  );
}

function toPair(comparison: Comparison): Forms {
  const { mnemonic, U, lt, eq } = comparison;
  return SIZES.map((size) =>
    defineInstruction({
      syntax: `${mnemonic} <Pd>, <Xn>, <Xm>`,
      encoding: `00100101 ${binary(size)} 1 Rm:5 0101 ${U} ${lt} Rn:5 1 Pd:3 ${eq}`,
      operands: { Pd: list(2, LETTERS[size], { prefix: "p" }) },
      requires: sve2p1OrSme2,
      behaviour(operands, { vectorBytes }) {
        const elements = vectorBytes >> size;
        return setRun({ ...operands, T: size }, iterations(comparison, operands, 1, 2 * elements), lt, elements, true);
      },
    }),
  );
}

function toCounter(comparison: Comparison): Instruction {
  const { mnemonic, U, lt, eq } = comparison;
  return defineInstruction({
    syntax: `${mnemonic} <PNd>.<T>, <Xn>, <Xm>, <vl>`,
    encoding: `00100101 T:2 1 Rm:5 01 vl:1 0 ${U} ${lt} Rn:5 1 ${eq} PNd:3`,
    operands: { T, vl: choice(["vlx2", "vlx4"]) },
    requires: counters,
    behaviour(operands, { vectorBytes }) {
      const { PNd, T, vl } = operands;
      const elements = (vectorBytes << (vl + 1)) >> T;
      const count = iterations(comparison, operands, 1, elements);
      const counting = (some: Expression): Expression => or(shiftLeft(some, T + 1), 1 << T);
      const run = lt
        ? select(equal(count, elements), INVERTED | (1 << T), counting(count))
        : or(counting(sub(elements, count)), INVERTED);
      return [setCounter(PNd, select(equal(count, 0), 0, run)), setLoopFlags(count, elements, lt)];
    },
  });
}

/** The elements that a loop can do at once, when it reads at one address and writes at the other. */
function conflict(mnemonic: string, rw: number): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Pd>.<T>, <Xn>, <Xm>`,
    encoding: `00100101 T:2 1 Rm:5 001100 Rn:5 ${rw} Pd:4`,
    operands: { T },
    requires: sve2,
    behaviour(operands, { vectorBytes }) {
      const { T, Rn, Rm } = operands;
      const elements = vectorBytes >> T;
      const gap = shiftRight(rw ? absoluteDifference(x(Rm), x(Rn)) : sub(max(x(Rm), x(Rn)), x(Rn)), T);
      return setRun(operands, convert("u32", select(equal(gap, 0), elements, min(gap, elements))), 1, elements);
    },
  });
}

const Z_AND_C = 0x6000_0000;
const CARRY_CLEAR = 3;

/**
 * Sets N if the comparison ends a loop. Otherwise it sets V if C is clear, which is how a predicate test says that the
 * last active element is true.
 */
function cterm(condition: string, ne: number): Forms {
  return ["W", "X"].map((R, sz) =>
    defineInstruction({
      syntax: `cterm${condition} <${R}n>, <${R}m>`,
      encoding: `00100101 1 ${sz} 1 Rm:5 001000 Rn:5 ${ne} 0000`,
      requires: sve,
      behaviour({ Rn, Rm }) {
        const ends = (ne ? notEqual : equal)(x(Rn, unsignedOf(2 + sz)), x(Rm, unsignedOf(2 + sz)));
        return setFlags(or(and(special("nzcv"), Z_AND_C), flags({ n: ends, v: and(not(ends), holds(CARRY_CLEAR)) })));
      },
    }),
  );
}

export const loopPredicates: FormGroup = defineGroup({
  mnemonics: "ctermeq ctermne whilege whilegt whilehi whilehs whilele whilelo whilels whilelt whilerw whilewr",
  encodings: ["00100101 xx1xxxxx 00"],
  forms: () => [comparisons().map(toPredicate), ["whilewr", "whilerw"].map(conflict), ["eq", "ne"].map(cterm)],
});

export const pairsAndCounters: FormGroup = defineGroup({
  mnemonics: "whilege whilegt whilehi whilehs whilele whilelo whilels whilelt",
  encodings: ["00100101 xx1xxxxx 01"],
  forms: () => comparisons().map((comparison) => [toPair(comparison), toCounter(comparison)]),
});
