import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  type Instruction,
  type OperandKind,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import {
  anyArrangement,
  arrangementOfSize,
  binary,
  countOf,
  LETTERS,
  narrowArrangement,
  sizeOf,
} from "./arrangements.js";
import { elements, elementwise, type Operation, type Source } from "./elementwise.js";
import {
  absolute,
  absoluteDifference,
  accumulating,
  add,
  anyBitInCommon,
  atLeast,
  atMost,
  comparison,
  countOnes,
  equal,
  extremum,
  greater,
  less,
  multiply,
  negate,
  shiftByRegister,
  subtract,
} from "./operations.js";
import { requires } from "./requirements.js";

interface Traits {
  readonly signed?: boolean;
  readonly accumulates?: boolean;
  /** An assembler takes this mnemonic with the sources the other way round. */
  readonly converse?: string;
}

/** A vector form, or the scalar one on a D register. */
interface Shape {
  /** Bits 31 to 22. */
  top(U: number): string;
  registers(letters: string): string;
  readonly operands: Readonly<Record<string, OperandKind>>;
}

function vector(T: OperandKind): Shape {
  return {
    top: (U) => `0 Q:1 ${U} 01110 size:2`,
    registers: (letters) => Array.from(letters, (letter) => `<V${letter}>.<T>`).join(", "),
    operands: { T },
  };
}

const SCALAR: Shape = {
  top: (U) => `01 ${U} 11110 11`,
  registers: (letters) => Array.from(letters, (letter) => `<D${letter}>`).join(", "),
  operands: {},
};
/** The arrangement of a scalar form. */
const ONE_DOUBLEWORD = 6;

const EVERY_SIZE = [vector(anyArrangement), SCALAR];
const BELOW_64_BITS = [vector(narrowArrangement)];

/** Where there is no second register, the second operand is zero. */
function bindSameWidth(operation: Operation, { signed = false, accumulates }: Traits): Instruction["bind"] {
  return ({ Rd, Rn, Rm, T = ONE_DOUBLEWORD }: Operands, cpu: Cpu): Step => {
    const size = sizeOf(T);
    const target = { register: Rd, size, count: countOf(T), accumulates };
    const zero: Source = { size, signed, address: () => 4 * cpu.readX(31) };
    const isConstant = Rn === Rm && (operation === subtract || operation === isEqual);
    if (isConstant) return elementwise(cpu, target, operation, zero);
    return elementwise(
      cpu,
      target,
      operation,
      elements(cpu, Rn, size, signed),
      Rm === undefined ? zero : elements(cpu, Rm, size, signed),
    );
  };
}

function threeSame(
  mnemonic: string,
  U: number,
  opcode: string,
  shapes: Shape[],
  operation: Operation,
  traits: Traits = {},
): Forms {
  return shapes.map(({ top, registers, operands }) =>
    defineInstruction({
      syntax: `${mnemonic} ${registers("dnm")}`,
      encoding: `${top(U)} 1 Rm:5 ${opcode} 1 Rn:5 Rd:5`,
      operands,
      requires,
      aliases: traits.converse ? [{ syntax: `${traits.converse} ${registers("dmn")}`, printed: false }] : [],
      bind: bindSameWidth(operation, traits),
    }),
  );
}

function twoRegisters(mnemonic: string, U: number, opcode: string, operation: Operation, ending = ""): Forms {
  return EVERY_SIZE.map(({ top, registers, operands }) =>
    defineInstruction({
      syntax: `${mnemonic} ${registers("dn")}${ending}`,
      encoding: `${top(U)} 10000 ${opcode} 10 Rn:5 Rd:5`,
      operands,
      requires,
      bind: bindSameWidth(operation, { signed: true }),
    }),
  );
}

function byElement(
  mnemonic: string,
  U: number,
  opcode: string,
  operation: Operation,
  { accumulates }: Traits = {},
): Forms {
  return [1, 2].map((size) => {
    const bits = size === 1 ? `index[1:0] Rm:4 ${opcode} index[2]` : `index[0] Rm:5 ${opcode} index[1]`;
    return defineInstruction({
      syntax: `${mnemonic} <Vd>.<T>, <Vn>.<T>, <Vm>.${LETTERS[size]}[<index>]`,
      encoding: `0 Q:1 ${U} 01111 ${binary(size, 2)} ${bits} 0 Rn:5 Rd:5`,
      operands: { T: arrangementOfSize(size) },
      requires,
      bind({ Rd, Rn, Rm, T, index }, cpu) {
        const target = { register: Rd, size, count: countOf(2 * size + T), accumulates };
        return elementwise(cpu, target, operation, elements(cpu, Rn, size), elements(cpu, Rm, size, false, index, 0));
      },
    });
  });
}

const cnt = defineInstruction({
  syntax: "cnt <Vd>.<T>, <Vn>.<T>",
  encoding: "0 Q:1 0 01110 00 10000 00101 10 Rn:5 Rd:5",
  operands: { T: fromFields(["Q"], choice(["8b", "16b"])) },
  requires,
  bind: bindSameWidth(countOnes, {}),
});

const isEqual = comparison(equal, true);
const [multiplyAdd, multiplySubtract] = [accumulating(multiply), accumulating(multiply, -1)];
const signed = true;
const accumulates = true;

export const arithmetic: FormGroup = defineGroup({
  mnemonics: `abs add cmeq cmge cmgt cmhi cmhs cmle cmlo cmls cmlt cmtst cnt mla mls mul neg saba sabd smax smin
    sshl sub uaba uabd umax umin ushl`,
  encodings: ["0xx01111 xxxxxxxx xx00x0", "0xxx1110 xx100000 xxxx10", "0xxx1110 xx1xxxxx xxxxx1"],
  forms: () => [
    threeSame("add", 0, "10000", EVERY_SIZE, add),
    threeSame("sub", 1, "10000", EVERY_SIZE, subtract),
    twoRegisters("abs", 0, "01011", absolute),
    twoRegisters("neg", 1, "01011", negate),
    threeSame("mul", 0, "10011", BELOW_64_BITS, multiply),
    threeSame("mla", 0, "10010", BELOW_64_BITS, multiplyAdd, { accumulates }),
    threeSame("mls", 1, "10010", BELOW_64_BITS, multiplySubtract, { accumulates }),
    byElement("mul", 0, "1000", multiply),
    byElement("mla", 1, "0000", multiplyAdd, { accumulates }),
    byElement("mls", 1, "0100", multiplySubtract, { accumulates }),
    threeSame("smax", 0, "01100", BELOW_64_BITS, extremum(greater, true), { signed }),
    threeSame("umax", 1, "01100", BELOW_64_BITS, extremum(greater, false)),
    threeSame("smin", 0, "01101", BELOW_64_BITS, extremum(less, true), { signed }),
    threeSame("umin", 1, "01101", BELOW_64_BITS, extremum(less, false)),
    threeSame("sabd", 0, "01110", BELOW_64_BITS, absoluteDifference(true), { signed }),
    threeSame("uabd", 1, "01110", BELOW_64_BITS, absoluteDifference(false)),
    threeSame("saba", 0, "01111", BELOW_64_BITS, accumulating(absoluteDifference(true)), { signed, accumulates }),
    threeSame("uaba", 1, "01111", BELOW_64_BITS, accumulating(absoluteDifference(false)), { accumulates }),
    cnt,
    threeSame("sshl", 0, "01000", EVERY_SIZE, shiftByRegister(true), { signed }),
    threeSame("ushl", 1, "01000", EVERY_SIZE, shiftByRegister(false)),
    threeSame("cmgt", 0, "00110", EVERY_SIZE, comparison(greater, true), { signed, converse: "cmlt" }),
    threeSame("cmhi", 1, "00110", EVERY_SIZE, comparison(greater, false), { converse: "cmlo" }),
    threeSame("cmge", 0, "00111", EVERY_SIZE, comparison(atLeast, true), { signed, converse: "cmle" }),
    threeSame("cmhs", 1, "00111", EVERY_SIZE, comparison(atLeast, false), { converse: "cmls" }),
    threeSame("cmtst", 0, "10001", EVERY_SIZE, anyBitInCommon),
    threeSame("cmeq", 1, "10001", EVERY_SIZE, isEqual),
    twoRegisters("cmgt", 0, "01000", comparison(greater, true), ", #0"),
    twoRegisters("cmge", 1, "01000", comparison(atLeast, true), ", #0"),
    twoRegisters("cmeq", 0, "01001", isEqual, ", #0"),
    twoRegisters("cmle", 1, "01001", comparison(atMost, true), ", #0"),
    twoRegisters("cmlt", 0, "01010", comparison(less, true), ", #0"),
  ],
});
