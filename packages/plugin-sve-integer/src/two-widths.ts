// SVE2's moves between an element and its bottom or top half, which is how integer code narrows to BFloat16 and back.
import { copier } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { constant, type Producer, unpredicated } from "./elements.js";
import { halfOfT, LETTERS, sizes } from "./operands.js";
import { add, combine, combineWith, lsl, lsr, mul, type Operation, sub } from "./operations.js";
import { sve2 } from "./requirements.js";
import { AMOUNT_FIELDS, amountKind } from "./shifts.js";

/** Shifts wide elements right, and keeps the low half of each: below zeros, or above the bottom half of Zd. */
function narrow(
  cpu: Cpu,
  { Zd }: Operands,
  half: number,
  top: number,
  rounds: number,
  by: number,
  wide: Producer,
): Step {
  const { bytes, scratch, vectorBytes } = cpu;
  const halfBytes = 1 << half;
  // What a rounding carries out of the element would land above the half that is kept.
  const shift = combine(
    cpu,
    {
      narrow: (a) => (a + (rounds << (by - 1))) >>> by,
      wide: (a) => (a + (BigInt(rounds) << BigInt(by - 1))) >> BigInt(by),
    },
    half + 1,
    scratch,
    scratch,
  );
  return unpredicated(cpu, Zd, (to) => {
    wide(scratch);
    shift(scratch);
    for (let at = 0; at < vectorBytes; at++) {
      if (((at >> half) & 1) === top) bytes[to + at] = bytes[scratch + (at & ~halfBytes)];
      else if (!top) bytes[to + at] = 0;
    }
  });
}

function shiftField(half: number, bit21: number): string {
  const [high, low] = AMOUNT_FIELDS[half];
  return `01000101 ${high} ${bit21} ${low}`;
}

function shiftRightNarrow(half: number, top: number, R: number): Instruction {
  return defineInstruction({
    syntax: `${R ? "r" : ""}shrn${"bt"[top]} <Zd>.${LETTERS[half]}, <Zn>.${LETTERS[half + 1]}, #<amount>`,
    encoding: `${shiftField(half, 1)} 0001 ${R} ${top} Zn:5 Zd:5`,
    operands: { amount: amountKind(lsr, half) },
    requires: sve2,
    bind(operands, cpu) {
      const copy = copier(cpu, cpu.vectorBytes);
      const from = cpu.readZ(operands.Zn);
      return narrow(cpu, operands, half, top, R, operands.amount, (to) => copy(to, from));
    },
  });
}

function highHalfNarrow(stem: string, S: number, operation: Operation, top: number, R: number): Instruction {
  return defineInstruction({
    syntax: `${R ? "r" : ""}${stem}hn${"bt"[top]} <Zd>.<Tb>, <Zn>.<T>, <Zm>.<T>`,
    encoding: `01000101 T:2 1 Zm:5 011 ${S} ${R} ${top} Zn:5 Zd:5`,
    operands: { T: sizes(1, 3), Tb: halfOfT },
    requires: sve2,
    bind(operands, cpu) {
      const { Zn, Zm, T } = operands;
      return narrow(cpu, operands, T - 1, top, R, 4 << T, combine(cpu, operation, T, cpu.readZ(Zn), cpu.readZ(Zm)));
    },
  });
}

/** Extends the bottom or top half of each element, of size `half`, and shifts it left by the second operand. */
function extending(half: number, top: number, U: number): Operation {
  const width = 8 << half;
  const extend = U ? BigInt.asUintN : BigInt.asIntN;
  return {
    narrow(a, amount) {
      const atTop = a << (32 - width * (top + 1));
      return (U ? atTop >>> (32 - width) : atTop >> (32 - width)) << amount;
    },
    wide: (a, amount) => extend(32, top ? a >> 32n : a) << amount,
  };
}

/** A `long` form extends both sources, and a `wide` one only the second. */
function widening(stem: string, opc: string, operation: Operation, top: number, U: number): Instruction {
  const isLong = stem.endsWith("l");
  return defineInstruction({
    syntax: `${"su"[U]}${stem}${"bt"[top]} <Zd>.<T>, <Zn>.<${isLong ? "Tb" : "T"}>, <Zm>.<Tb>`,
    encoding: `01000101 T:2 0 Zm:5 ${opc} ${U} ${top} Zn:5 Zd:5`,
    operands: { T: sizes(1, 3), Tb: halfOfT },
    requires: sve2,
    bind({ Zd, Zn, Zm, T }, cpu) {
      const [first, second] = [1, 2].map((vectors) => cpu.scratch + vectors * cpu.vectorBytes);
      const extended = (Z: number): Producer => combineWith(cpu, extending(T - 1, top, U), T, Z, constant(cpu, T, 0));
      const [extendFirst, extendSecond] = [extended(Zn), extended(Zm)];
      const produce = combine(cpu, operation, T, isLong ? first : cpu.readZ(Zn), second);
      return unpredicated(cpu, Zd, (to) => {
        if (isLong) extendFirst(first);
        extendSecond(second);
        produce(to);
      });
    },
  });
}

function shiftLeftLong(half: number, top: number, U: number): Instruction {
  const operation = extending(half, top, U);
  return defineInstruction({
    syntax: `${"su"[U]}shll${"bt"[top]} <Zd>.${LETTERS[half + 1]}, <Zn>.${LETTERS[half]}, #<amount>`,
    encoding: `${shiftField(half, 0)} 1010 ${U} ${top} Zn:5 Zd:5`,
    operands: { amount: amountKind(lsl, half) },
    requires: sve2,
    bind: ({ Zd, Zn, amount }, cpu) =>
      unpredicated(cpu, Zd, combineWith(cpu, operation, half + 1, Zn, constant(cpu, half + 1, amount))),
  });
}

export const twoWidths: FormGroup = defineGroup({
  mnemonics: `addhnb addhnt raddhnb raddhnt rshrnb rshrnt rsubhnb rsubhnt saddlb saddlt saddwb saddwt shrnb shrnt
    smullb smullt sshllb sshllt ssublb ssublt ssubwb ssubwt subhnb subhnt uaddlb uaddlt uaddwb uaddwt
    umullb umullt ushllb ushllt usublb usublt usubwb usubwt`,
  encodings: ["01000101 0x0xxxxx 1010", "01000101 0x1xxxxx 0001", "01000101 xx0xxxxx 0x0", "01000101 xxxxxxxx 011"],
  forms: () =>
    [0, 1].map((top) =>
      [0, 1].map((variant) => [
        [0, 1, 2].map((half) => [shiftRightNarrow(half, top, variant), shiftLeftLong(half, top, variant)]),
        widening("addl", "0000", add, top, variant),
        widening("subl", "0001", sub, top, variant),
        widening("addw", "0100", add, top, variant),
        widening("subw", "0101", sub, top, variant),
        widening("mull", "0111", mul, top, variant),
        highHalfNarrow("add", 0, add, top, variant),
        highHalfNarrow("sub", 1, sub, top, variant),
      ]),
    ),
});
