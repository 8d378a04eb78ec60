import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { bits, LETTERS, SIZES, T } from "./operands.js";
import { counterWriter, FIRST, NONE, NOT_LAST, rangeWriter } from "./predicate-results.js";
import { counters, needs, sve, sve2 } from "./requirements.js";

/** The manual's three bits. A loop counts up if `lt` is set, and otherwise down from the last element. */
interface Comparison {
  readonly U: number;
  readonly lt: number;
  readonly eq: number;
}

const SIGN = 1 << 31;

/** Gives a function that says for how many elements, of so many, the comparison holds. */
function iterations(
  cpu: Cpu,
  { U, lt, eq }: Comparison,
  { Rn, Rm }: Operands,
  wide: boolean,
  most: number,
): () => number {
  const { words } = cpu;
  const lower = cpu.readX(lt ? Rn : Rm);
  const upper = cpu.readX(lt ? Rm : Rn);
  const inclusive = lt === eq ? 1 : 0;
  // With this bit flipped, unsigned values compare as signed ones do.
  const flip = U ? SIGN : 0;
  // An inclusive limit at the end of the range is never passed, since the counter wraps.
  const limit = lt ? upper : lower;
  const endTop = (lt ? ~SIGN : SIGN) ^ flip;
  const endLow = lt ? -1 : 0;
  const atEnd = (): boolean =>
    wide ? words[limit + 1] === endTop && words[limit] === endLow : words[limit] === endTop;
  return () => {
    // Rounding can only touch a distance that is far too large to matter.
    const distance = wide
      ? ((words[upper + 1] ^ flip) - (words[lower + 1] ^ flip)) * 2 ** 32 +
        ((words[upper] ^ SIGN) - (words[lower] ^ SIGN))
      : (words[upper] ^ flip) - (words[lower] ^ flip);
    if (distance >= most || (inclusive === 1 && atEnd())) return most;
    return distance < 0 ? 0 : (distance + inclusive) | 0;
  };
}

function flagsFor(count: number, elements: number, lt: number): number {
  return count === elements ? FIRST : count === 0 ? NONE : lt ? FIRST | NOT_LAST : 0;
}

/** Writes `vectors` consecutive predicates as one, and the flags. */
function toPredicates(cpu: Cpu, first: number, vectors: number, size: number, lt: number, counted: () => number): Step {
  const { words, nzcvIndex, vectorBytes } = cpu;
  const total = vectors * vectorBytes;
  const write = rangeWriter(cpu, first, size);
  const writeSecond = vectors === 2 ? rangeWriter(cpu, first + 1, size) : undefined;
  return () => {
    const active = counted() << size;
    const start = lt ? 0 : total - active;
    write(start, start + active);
    writeSecond?.(start - vectorBytes, start + active - vectorBytes);
    words[nzcvIndex] = flagsFor(active, total, lt);
  };
}

function whileForms(condition: string, code: number): Forms {
  const comparison = { U: code >> 2, lt: (code >> 1) & 1, eq: code & 1 };
  const { U, lt, eq } = comparison;
  const single = (R: string, sf: number): Instruction =>
    defineInstruction({
      syntax: `while${condition} <Pd>.<T>, <${R}n>, <${R}m>`,
      encoding: `00100101 T:2 1 Rm:5 000 ${sf} ${U} ${lt} Rn:5 ${eq} Pd:4`,
      operands: { T },
      requires: lt ? sve : sve2,
      bind(operands, cpu) {
        const counted = iterations(cpu, comparison, operands, sf === 1, cpu.vectorBytes >> operands.T);
        return toPredicates(cpu, operands.Pd, 1, operands.T, lt, counted);
      },
    });
  const pair = (size: number): Instruction =>
    defineInstruction({
      syntax: `while${condition} <Pd>, <Xn>, <Xm>`,
      encoding: `00100101 ${bits(size)} 1 Rm:5 0101 ${U} ${lt} Rn:5 1 Pd:3 ${eq}`,
      operands: { Pd: list(2, LETTERS[size], { prefix: "p" }) },
      requires: needs("sme2|sve2p1"),
      bind(operands, cpu) {
        const counted = iterations(cpu, comparison, operands, true, (2 * cpu.vectorBytes) >> size);
        return toPredicates(cpu, operands.Pd, 2, size, lt, counted);
      },
    });
  const counter = defineInstruction({
    syntax: `while${condition} <PNd>.<T>, <Xn>, <Xm>, <vl>`,
    encoding: `00100101 T:2 1 Rm:5 01 vl:1 0 ${U} ${lt} Rn:5 1 ${eq} PNd:3`,
    operands: { T, vl: choice(["vlx2", "vlx4"]) },
    requires: counters,
    bind(operands, cpu) {
      const { words, nzcvIndex } = cpu;
      const elements = (cpu.vectorBytes << (operands.vl + 1)) >> operands.T;
      const counted = iterations(cpu, comparison, operands, true, elements);
      const write = counterWriter(cpu, operands.PNd, operands.T);
      return () => {
        const count = counted();
        const invert = lt ? count === elements : count > 0;
        write(invert ? elements - count : count, invert);
        words[nzcvIndex] = flagsFor(count, elements, lt);
      };
    },
  });
  return [single("W", 0), single("X", 1), SIZES.map(pair), counter];
}

/** The elements that a loop can do at once, when it reads at one address and writes at the other. */
function conflict(mnemonic: string, rw: number): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Pd>.<T>, <Xn>, <Xm>`,
    encoding: `00100101 T:2 1 Rm:5 001100 Rn:5 ${rw} Pd:4`,
    operands: { T },
    requires: sve2,
    bind({ Pd, T, Rn, Rm }, cpu) {
      const { words, vectorBytes } = cpu;
      const [n, m] = [cpu.readX(Rn), cpu.readX(Rm)];
      const difference = (half: number): number => (words[m + half] ^ SIGN) - (words[n + half] ^ SIGN);
      return toPredicates(cpu, Pd, 1, T, 1, () => {
        const distance = difference(1) * 2 ** 32 + difference(0);
        const gap = rw ? Math.abs(distance) : distance;
        return (gap < 1 << T || gap > vectorBytes ? vectorBytes : gap) >> T;
      });
    },
  });
}

export const loopPredicates: FormGroup = defineGroup({
  mnemonics: "whilege whilegt whilehi whilehs whilele whilelo whilels whilelt whilerw whilewr",
  encodings: ["00100101 xx1xxxxx 0"],
  forms: () => [
    ["ge", "gt", "lt", "le", "hs", "hi", "lo", "ls"].map(whileForms),
    conflict("whilewr", 0),
    conflict("whilerw", 1),
  ],
});
