import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  immediate,
  type OperandKind,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { ARRANGEMENTS, arrangementOfSize, countOf, HALVES, NARROW_SIZES, SIZES, twoWidths } from "./arrangements.js";
import { elements, elementwise, type Operation } from "./elementwise.js";
import { gather } from "./gather.js";
import { oneOf } from "./one-of.js";
import { accumulating, inserting, shiftLeft, shiftRight } from "./operations.js";
import { requires } from "./requirements.js";

/** The seven bits whose highest one gives the size, and whose others are the amount. */
function sizeAndShift(size: number): string {
  return `${"0".repeat(3 - size)}1 shift:${3 + size}`;
}

const leftAmount = immediate();
const rightAmount: OperandKind = (width) => immediate({ bias: 2 ** width, scale: -1 })(width);

interface Shift {
  readonly amount: OperandKind;
  readonly signed?: boolean;
  readonly accumulates?: boolean;
  /** `ones` is an element with every bit set. */
  operation(shift: number, ones: bigint): Operation;
}

function sameWidth(
  mnemonic: string,
  U: number,
  opcode: string,
  { amount, signed, accumulates, operation }: Shift,
): Forms {
  const bind = (cpu: Cpu, Rd: number, Rn: number, shift: number, size: number, count: number): Step => {
    const ones = BigInt.asUintN(8 << size, -1n);
    return elementwise(
      cpu,
      { register: Rd, size, count, accumulates },
      operation(shift, ones),
      elements(cpu, Rn, size, signed),
    );
  };
  return [
    SIZES.map((size) =>
      defineInstruction({
        syntax: `${mnemonic} <Vd>.<T>, <Vn>.<T>, #<shift>`,
        encoding: `0 Q:1 ${U} 011110 ${sizeAndShift(size)} ${opcode} 1 Rn:5 Rd:5`,
        operands: { T: arrangementOfSize(size), shift: amount },
        requires,
        bind: ({ Rd, Rn, T, shift }, cpu) => bind(cpu, Rd, Rn, shift, size, countOf(2 * size + T)),
      }),
    ),
    defineInstruction({
      syntax: `${mnemonic} <Dd>, <Dn>, #<shift>`,
      encoding: `01 ${U} 111110 1 shift:6 ${opcode} 1 Rn:5 Rd:5`,
      operands: { shift: amount },
      requires,
      bind: ({ Rd, Rn, shift }, cpu) => bind(cpu, Rd, Rn, shift, 3, 1),
    }),
  ];
}

function signedOrNot(letter: string, U: number): Forms {
  const signed = U === 0;
  const operation = (shift: number): Operation => shiftRight(shift, signed);
  return [
    sameWidth(`${letter}shr`, U, "00000", { amount: rightAmount, signed, operation }),
    sameWidth(`${letter}sra`, U, "00010", {
      amount: rightAmount,
      signed,
      accumulates: true,
      operation: (shift) => accumulating(operation(shift)),
    }),
    eachHalfAndSize((Q, suffix, size, wide, narrow) =>
      defineInstruction({
        syntax: `${letter}shll${suffix} <Vd>.${wide}, <Vn>.${narrow}, #<shift>`,
        encoding: `0 ${Q} ${U} 011110 ${sizeAndShift(size)} 10100 1 Rn:5 Rd:5`,
        requires,
        aliases: [
          { syntax: `${letter}xtl${suffix} <Vd>.${wide}, <Vn>.${narrow}`, where: { shift: 0 }, printed: false },
        ],
        bind({ Rd, Rn, shift }, cpu) {
          const count = 8 >> size;
          return elementwise(
            cpu,
            { register: Rd, size: size + 1, count },
            shiftLeft(shift),
            elements(cpu, Rn, size, signed, Q * count),
          );
        },
      }),
    ),
  ];
}

function eachHalfAndSize(
  form: (Q: number, suffix: string, size: number, wide: string, narrow: string) => Forms[number],
): Forms {
  return HALVES.map(({ Q, suffix }) =>
    NARROW_SIZES.map((size) => form(Q, suffix, size, ARRANGEMENTS[2 * size + 3], ARRANGEMENTS[2 * size + Q])),
  );
}

function narrowing(mnemonic: string, rounding: 0 | 1): Forms {
  return eachHalfAndSize((Q, suffix, size, wide, narrow) =>
    defineInstruction({
      syntax: `${mnemonic}${suffix} <Vd>.${narrow}, <Vn>.${wide}, #<shift>`,
      encoding: `0 ${Q} 0 011110 ${sizeAndShift(size)} 1000 ${rounding} 1 Rn:5 Rd:5`,
      operands: { shift: rightAmount },
      requires,
      bind({ Rd, Rn, shift }, cpu) {
        const target = { register: Rd, size, count: 8 >> size, high: Q === 1 };
        return elementwise(cpu, target, shiftRight(shift, false, rounding === 1), elements(cpu, Rn, size + 1));
      },
    }),
  );
}

/** Shifting by a whole element, as in widening BFloat16 to binary32, interleaves the elements with zeros. */
const shll: Forms = HALVES.map(({ Q, suffix }) =>
  defineInstruction({
    syntax: `shll${suffix} <Vd>.<Ta>, <Vn>.<Tb>, #<shift>`,
    encoding: `0 ${Q} 1 01110 size:2 10000 10011 10 Rn:5 Rd:5`,
    operands: { ...twoWidths(Q), shift: fromFields(["size"], oneOf([8, 16, 32])) },
    requires,
    bind({ Rd, Rn, Ta: size }, cpu) {
      const from = cpu.readZ(Rn) + 8 * Q;
      return gather(cpu, Rd, size, 16 >> size, (lane) => (lane & 1 ? from + ((lane >> 1) << size) : undefined));
    },
  }),
);

export const shifts: FormGroup = defineGroup({
  mnemonics: `rshrn rshrn2 shl shll shll2 shrn shrn2 sli sri sshll sshll2 sshr ssra sxtl sxtl2 ushll ushll2 ushr
    usra uxtl uxtl2`,
  encodings: [
    "01x11111 01xxxxxx 0x0x01",
    "0x101110 xx100001 001110",
    "0xx01111 00xxxxxx 10x0x1",
    "0xx01111 0xxxxxxx 0x0x01",
  ],
  forms: () => [
    sameWidth("shl", 0, "01010", { amount: leftAmount, operation: shiftLeft }),
    sameWidth("sli", 1, "01010", {
      amount: leftAmount,
      operation: (shift, ones) => inserting(shiftLeft(shift), ones << BigInt(shift)),
    }),
    sameWidth("sri", 1, "01000", {
      amount: rightAmount,
      operation: (shift, ones) => inserting(shiftRight(shift, false), ones >> BigInt(shift)),
    }),
    signedOrNot("s", 0),
    signedOrNot("u", 1),
    narrowing("shrn", 0),
    narrowing("rshrn", 1),
    shll,
  ],
});
