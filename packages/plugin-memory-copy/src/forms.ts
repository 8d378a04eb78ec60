// Each instruction also comes as unprivileged and as non-temporal, which changes nothing in a process without caches.

import {
  and,
  type Behaviour,
  type Expression,
  fault,
  greater,
  helper,
  holds,
  notEqual,
  or,
  setFlags,
  x,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, modes } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { copyBytes, fillBytes } from "./bytes.js";
import { numbersOf, registersOfCopy, registersOfSet } from "./operands.js";
import { epilogue, main, prologue, type Work } from "./stages.js";

const requires = { features: ["mops"], mode: modes.any };

/** The letter that each stage has in its mnemonics, and its bits. */
const STAGES = { p: "00", m: "01", e: "10" };
type Stage = keyof typeof STAGES;

const CARRY_SET = 2;

interface Job {
  /** The registers that hold the addresses, the destination first. */
  readonly pointers: readonly number[];
  readonly counter: number;
  readonly mayGoBackward: boolean;
  readonly byte?: Expression;
}

function workOf(cpu: Cpu, byte: bigint | undefined): Work {
  if (byte === undefined) return ([to, from], size) => copyBytes(cpu, to, from, size);
  return ([to], size) => fillBytes(cpu, to, Number(byte), size);
}

/** Whether a forward copy would overwrite its own source. The top bytes of the addresses do not count. */
function mustGoBackward(addresses: readonly bigint[], size: bigint): boolean {
  const [to, from] = addresses.map((address) => BigInt.asUintN(56, address));
  return from < to && to < from + size;
}

function begin({ pointers, counter, mayGoBackward, byte }: Job): Behaviour {
  const registers = [counter, ...pointers].map((number) => x(number));
  const greatest = 2n ** (mayGoBackward ? 55n : 63n) - 1n;
  const run = (cpu: Cpu, wanted: bigint, ...rest: bigint[]): bigint[] => {
    const starts = rest.slice(0, pointers.length);
    const size = wanted < greatest ? wanted : greatest;
    const isForward = !(mayGoBackward && mustGoBackward(starts, size));
    const { count, addresses } = prologue(starts, size, isForward, workOf(cpu, rest[pointers.length]));
    return [BigInt.asUintN(64, count), ...addresses];
  };
  return [helper({ reads: byte ? [...registers, byte] : registers, writes: registers, run }), setFlags(0)];
}

function resume(stage: typeof main, { pointers, counter, mayGoBackward, byte }: Job): Behaviour {
  const left = x(counter, "i64");
  const hasOtherOption = and(holds(CARRY_SET), notEqual(left, 0));
  const reads = [left, ...pointers.map((number) => x(number)), ...(byte ? [byte] : [])];
  const run = (cpu: Cpu, count: bigint, ...rest: bigint[]): bigint[] => {
    const progress = stage({ addresses: rest.slice(0, pointers.length), count }, workOf(cpu, rest[pointers.length]));
    return [BigInt.asUintN(64, progress.count)];
  };
  return [
    fault("unpredictable", "the flags and the count are not as the prologue leaves them", {
      when: mayGoBackward ? hasOtherOption : or(hasOtherOption, greater(left, 0)),
    }),
    helper({ reads, writes: [x(counter)], run }),
  ];
}

function behaviourOf(stage: Stage, job: Job): Behaviour {
  // LLVM assembles this, so it faults only when it runs.
  if (job.counter === 31) return fault("unpredictable", "the count cannot be in xzr");
  return stage === "p" ? begin(job) : resume(stage === "m" ? main : epilogue, job);
}

function copy(stem: "cpy" | "cpyf", stage: Stage, suffix: string, options: string): Instruction {
  const mayGoBackward = stem === "cpy";
  return defineInstruction({
    syntax: `${stem}${stage}${suffix} <registers>`,
    encoding: `00 011 ${Number(mayGoBackward)} 01 ${STAGES[stage]} 0 Rs:5 ${options} 01 Rn:5 Rd:5`,
    operands: { registers: registersOfCopy },
    requires,
    behaviour({ registers }) {
      const [Rd, Rs, Rn] = numbersOf(registers);
      return behaviourOf(stage, { pointers: [Rd, Rs], counter: Rn, mayGoBackward });
    },
  });
}

function fill(stage: Stage, suffix: string, options: string): Instruction {
  return defineInstruction({
    syntax: `set${stage}${suffix} <registers>`,
    encoding: `00 011 0 01 11 0 Rs:5 ${STAGES[stage]} ${options} 01 Rn:5 Rd:5`,
    operands: { registers: registersOfSet },
    requires,
    behaviour({ registers }) {
      const [Rd, Rn, Rs] = numbersOf(registers);
      return behaviourOf(stage, { pointers: [Rd], counter: Rn, mayGoBackward: false, byte: x(Rs, "u8") });
    },
  });
}

/** Each stage with each suffix. A suffix's place in the list gives the bits of its options. */
function variants(suffixes: readonly string[], form: typeof fill): Forms {
  const bits = (options: number): string => options.toString(2).padStart(Math.log2(suffixes.length), "0");
  return (["p", "m", "e"] as const).map((stage) => suffixes.map((suffix, at) => form(stage, suffix, bits(at))));
}

const COPY_SUFFIXES = ["", "wn", "rn", "n"].flatMap((nonTemporal) =>
  ["", "wt", "rt", "t"].map((unprivileged) => unprivileged + nonTemporal),
);

export const sets: FormGroup = defineGroup({
  mnemonics: "sete seten setet setetn setm setmn setmt setmtn setp setpn setpt setptn",
  encodings: ["00011001 110xxxxx xxxx01"],
  forms: () => variants(["", "t", "n", "tn"], fill),
});

export const copies: FormGroup = defineGroup({
  mnemonics: `cpye cpyen cpyern cpyert cpyertn cpyertrn cpyertwn cpyet cpyetn cpyetrn cpyetwn cpyewn cpyewt
    cpyewtn cpyewtrn cpyewtwn cpym cpymn cpymrn cpymrt cpymrtn cpymrtrn cpymrtwn cpymt cpymtn cpymtrn
    cpymtwn cpymwn cpymwt cpymwtn cpymwtrn cpymwtwn cpyp cpypn cpyprn cpyprt cpyprtn cpyprtrn cpyprtwn
    cpypt cpyptn cpyptrn cpyptwn cpypwn cpypwt cpypwtn cpypwtrn cpypwtwn`,
  encodings: ["00011101 xx0xxxxx xxxx01"],
  forms: () => variants(COPY_SUFFIXES, (...variant) => copy("cpy", ...variant)),
});

export const forwardCopies: FormGroup = defineGroup({
  mnemonics: `cpyfe cpyfen cpyfern cpyfert cpyfertn cpyfertrn cpyfertwn cpyfet cpyfetn cpyfetrn cpyfetwn cpyfewn
    cpyfewt cpyfewtn cpyfewtrn cpyfewtwn cpyfm cpyfmn cpyfmrn cpyfmrt cpyfmrtn cpyfmrtrn cpyfmrtwn
    cpyfmt cpyfmtn cpyfmtrn cpyfmtwn cpyfmwn cpyfmwt cpyfmwtn cpyfmwtrn cpyfmwtwn cpyfp cpyfpn cpyfprn
    cpyfprt cpyfprtn cpyfprtrn cpyfprtwn cpyfpt cpyfptn cpyfptrn cpyfptwn cpyfpwn cpyfpwt cpyfpwtn
    cpyfpwtrn cpyfpwtwn`,
  encodings: ["00011001 xx0xxxxx xxxx01"],
  forms: () => variants(COPY_SUFFIXES, (...variant) => copy("cpyf", ...variant)),
});
