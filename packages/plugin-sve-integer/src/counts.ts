import { counterMask, predicateMask } from "@bfsim/lanes";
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
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { filler, unpredicated } from "./elements.js";
import { bits, LETTERS, SIZES, sizes, T } from "./operands.js";
import { add, combineWith, saturating, sub } from "./operations.js";
import { countOf, multiplier, pattern } from "./pattern.js";
import { countActive } from "./predicate-results.js";
import { counters, needs, sve } from "./requirements.js";

/** Sets the X register at `to` to the one at `from` plus a signed amount. */
function addConstant({ words }: Cpu, to: number, from: number, amount: number): Step {
  return () => addTo(words, to, from, amount);
}

function addTo(words: Int32Array, to: number, from: number, amount: number): void {
  const low = (words[from] + amount) | 0;
  words[to + 1] = words[from + 1] + (amount >> 31) + (low >>> 0 < amount >>> 0 ? 1 : 0);
  words[to] = low;
}

function setToCount(cpu: Cpu, Rd: number, counted: () => number): Step {
  const { words } = cpu;
  const to = cpu.writeX(Rd);
  return () => {
    words[to] = counted();
    words[to + 1] = 0;
  };
}

/** One of INC, DEC, SQINC, UQINC, SQDEC and UQDEC. `U` is absent from the two that wrap. */
interface Change {
  readonly stem: string;
  readonly D: number;
  readonly U?: number;
}

const CHANGES: readonly Change[] = ["inc", "dec"].flatMap((stem, D) => [
  { stem, D },
  { stem: `sq${stem}`, D, U: 0 },
  { stem: `uq${stem}`, D, U: 1 },
]);

function changeScalar(cpu: Cpu, { D, U }: Change, Rdn: number, sf: number, counted: () => number): Step {
  const { words } = cpu;
  const [from, to] = [cpu.readX(Rdn), cpu.writeX(Rdn)];
  const sign = D ? -1 : 1;
  if (U === undefined) return () => addTo(words, to, from, Math.imul(sign, counted()));
  if (!sf) {
    const { narrow } = saturating(sign, !U);
    return () => {
      words[to] = narrow(words[from], counted(), 32);
      words[to + 1] = U ? 0 : words[to] >> 31;
    };
  }
  const limitLow = D ? 0 : -1;
  const limitHigh = U ? limitLow : limitLow ^ (1 << 31);
  return () => {
    const wasNearLimit = words[from + 1] === limitHigh;
    addTo(words, to, from, Math.imul(sign, counted()));
    if (!wasNearLimit || words[to + 1] === limitHigh) return;
    words[to] = limitLow;
    words[to + 1] = limitHigh;
  };
}

function changeVector(cpu: Cpu, { D, U }: Change, Zdn: number, size: number, counted: () => number): Step {
  const fill = filler(cpu, size);
  const operation = U === undefined ? [add, sub][D] : saturating(D ? -1 : 1, !U);
  return unpredicated(
    cpu,
    Zdn,
    combineWith(cpu, operation, size, Zdn, (to) => fill(to, counted(), 0)),
  );
}

const BY_PATTERN = "(, <pattern>(, mul <multiplier>))";
const patternOperands = { pattern, multiplier };

function patternCount({ pattern, multiplier }: Operands, cpu: Cpu, size: number): () => number {
  const count = multiplier * countOf(pattern, cpu.vectorBytes >> size);
  return () => count;
}

function byPattern(change: Change, size: number): Forms {
  const { stem, D, U } = change;
  const mnemonic = `${stem}${"bhwd"[size]}`;
  const shape = { operands: patternOperands, requires: sve };
  const scalar = (registers: string, sf: number): Instruction =>
    defineInstruction({
      ...shape,
      syntax: `${mnemonic} ${registers}${BY_PATTERN}`,
      encoding: `00000100 ${bits(size)} 1 ${sf} multiplier:4 111 ${U === undefined ? `00 ${D}` : `1 ${D} ${U}`} pattern:5 Rdn:5`,
      bind: (operands, cpu) => changeScalar(cpu, change, operands.Rdn, sf, patternCount(operands, cpu, size)),
    });
  const vector = (): Instruction =>
    defineInstruction({
      ...shape,
      syntax: `${mnemonic} <Zdn>.${LETTERS[size]}${BY_PATTERN}`,
      encoding: `00000100 ${bits(size)} 1 ${U === undefined ? `1 multiplier:4 11000 ${D}` : `0 multiplier:4 1100 ${D} ${U}`} pattern:5 Zdn:5`,
      prefixable: { destination: "Zdn" },
      bind: (operands, cpu) => changeVector(cpu, change, operands.Zdn, size, patternCount(operands, cpu, size)),
    });
  return [scalar("<Xdn>", 1), U === undefined ? [] : scalar(U ? "<Wdn>" : "<Xdn>, <Wdn>", 0), size > 0 ? vector() : []];
}

function predicateCount({ Pm, T }: Operands, cpu: Cpu): () => number {
  const mask = predicateMask(cpu, Pm, 1 << T);
  return () => countActive(mask);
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
      bind: (operands, cpu) => changeScalar(cpu, change, operands.Rdn, sf, predicateCount(operands, cpu)),
    });
  const vector = defineInstruction({
    syntax: `${stem}p <Zdn>.<T>, <Pm>.<T>`,
    encoding: `${top} 000 Pm:4 Zdn:5`,
    operands: { T: sizes(1, 3) },
    aliases: [{ syntax: `${stem}p <Zdn>.<T>, <Pm>`, printed: false }],
    requires: sve,
    prefixable: { destination: "Zdn" },
    bind: (operands, cpu) => changeVector(cpu, change, operands.Zdn, operands.T, predicateCount(operands, cpu)),
  });
  const narrow = U === undefined ? [] : scalar(U ? "<Wdn>, <Pm>.<T>" : "<Xdn>, <Pm>.<T>, <Wdn>", 0);
  return [scalar("<Xdn>, <Pm>.<T>", 1), narrow, vector];
}

function cnt(size: number): Instruction {
  return defineInstruction({
    syntax: `cnt${"bhwd"[size]} <Xd>${BY_PATTERN}`,
    encoding: `00000100 ${bits(size)} 10 multiplier:4 111000 pattern:5 Rd:5`,
    operands: patternOperands,
    requires: sve,
    bind: (operands, cpu) => setToCount(cpu, operands.Rd, patternCount(operands, cpu, size)),
  });
}

const cntp = defineInstruction({
  syntax: "cntp <Xd>, <Pg>, <Pn>.<T>",
  encoding: "00100101 T:2 100000 10 Pg:4 0 Pn:4 Rd:5",
  operands: { T },
  requires: sve,
  bind({ Rd, Pg, Pn, T }, cpu) {
    const [governing, counted] = [predicateMask(cpu, Pg, 1 << T), predicateMask(cpu, Pn, 1 << T)];
    return setToCount(cpu, Rd, () => countActive(governing, counted));
  },
});

const cntpCounter = defineInstruction({
  syntax: "cntp <Xd>, <PNn>.<T>, <vl>",
  encoding: "00100101 T:2 100000 10000 vl:1 1 PNn:4 Rd:5",
  operands: { T, vl: choice(["vlx2", "vlx4"]) },
  requires: counters,
  bind({ Rd, PNn, T, vl }, cpu) {
    const mask = counterMask(cpu, PNn, 1 << T, 2 << vl);
    return setToCount(cpu, Rd, () => countActive(mask));
  },
});

/** With `s`, these take the streaming length in either mode. */
function lengths(s: string, streaming: number): Forms {
  const shape = { operands: { imm: immediate({ signed: true }) }, requires: streaming ? needs("sme", modes.any) : sve };
  const lengthOf = (cpu: Cpu): number => (streaming ? cpu.streamingBytes : cpu.vectorBytes);
  const adds = ["vl", "pl"].map((unit, op) =>
    defineInstruction({
      ...shape,
      syntax: `add${s}${unit} <Xd|SP>, <Xn|SP>, #<imm>`,
      encoding: `00000100 0 ${op} 1 Rn:5 0101 ${streaming} imm:6 Rd:5`,
      bind: ({ Rd, Rn, imm }, cpu) =>
        addConstant(cpu, cpu.writeX(Rd), cpu.readX(Rn), (imm * lengthOf(cpu)) >> (3 * op)),
    }),
  );
  const read = defineInstruction({
    ...shape,
    syntax: `rd${s}vl <Xd>, #<imm>`,
    encoding: `00000100 101 11111 0101 ${streaming} imm:6 Rd:5`,
    bind: ({ Rd, imm }, cpu) => addConstant(cpu, cpu.writeX(Rd), cpu.readX(31), (imm * lengthOf(cpu)) | 0),
  });
  return [adds, read];
}

export const counts: FormGroup = defineGroup({
  mnemonics: `addpl addspl addsvl addvl cntb cntd cnth cntp cntw decb decd dech decp decw incb incd inch incp
    incw rdsvl rdvl sqdecb sqdecd sqdech sqdecp sqdecw sqincb sqincd sqinch sqincp sqincw uqdecb uqdecd
    uqdech uqdecp uqdecw uqincb uqincd uqinch uqincp uqincw`,
  encodings: ["00000100 xx1xxxxx 0101", "00000100 xx1xxxxx 11", "00100101 xx10xxxx 10"],
  forms: () => [
    SIZES.map(cnt),
    cntp,
    cntpCounter,
    CHANGES.map((change) => [SIZES.map((size) => byPattern(change, size)), byPredicate(change)]),
    ["", "s"].map(lengths),
  ],
});
