// The manual's classes of encoding. Each function defines one instruction of a class, in each of the given shapes.
import { constant, type Expression, type Lanes, lane, set, signed, z } from "@bfsim/behaviour";
import {
  type Alias,
  defineInstruction,
  type Forms,
  immediate,
  type OperandKind,
  type Operands,
  type Requirements,
} from "@bfsim/registry";
import { LETTERS } from "./arrangements.js";
import { requires } from "./requirements.js";
import { elements, registers, type Shape, type Sign, type SizedShape, widened } from "./shapes.js";

/** `d` is the destination as it was. */
export type OfOne = (n: Expression, d: Lanes) => Expression;
export type OfTwo = (n: Expression, m: Expression, d: Lanes) => Expression;
export type ByAmount = (n: Expression, amount: number, d: Lanes) => Expression;

/** In Advanced SIMD, whatever saturates sets FPSR.QC. */
export const QC = { setsQc: true } as const;

export interface Traits {
  /** By default, `signed`. */
  readonly sign?: Sign;
  /** The destination's sign, if it is not that of the sources. */
  readonly resultSign?: Sign;
  /** The registers whose elements have the double width, such as "d" or "nm". */
  readonly wide?: string;
  readonly requires?: Requirements;
  /** Whether one register as both sources gives a constant, so that this may be how a register is first written. */
  readonly cancels?: boolean;
  aliases?(shape: Shape): Alias[];
}

/** What sets one class apart from the others. */
interface Spelling {
  /** The registers that have the shape, and the text after them. */
  readonly names: string;
  readonly ending?: string;
  /** Bits 24 to 10. */
  readonly bits: string;
  readonly operands?: Readonly<Record<string, OperandKind>>;
}

type Compute = (register: (name: string) => Lanes, operands: Operands) => Expression;

function form(
  mnemonic: string,
  U: number,
  shape: Shape,
  spelling: Spelling,
  traits: Traits,
  compute: Compute,
): Forms[number] {
  const { sign = signed, resultSign = sign, wide = "" } = traits;
  return defineInstruction({
    syntax: `${mnemonic}${shape.suffix} ${registers(shape, spelling.names, wide)}${spelling.ending ?? ""}`,
    encoding: `${shape.top(U)} ${spelling.bits} Rn:5 Rd:5`,
    operands: { ...shape.operands, ...spelling.operands },
    requires: traits.requires ?? requires,
    aliases: traits.aliases?.(shape),
    behaviour(operands) {
      const layout = shape.layout(operands);
      const register = (name: string): Lanes =>
        elements(
          operands[`R${name}`],
          name === "d" ? resultSign : sign,
          wide.includes(name) ? widened(layout) : layout,
        );
      return set(register("d"), compute(register, operands));
    },
  });
}

/** "Three same", "three same extra" and "three different", which differ in bit 21 and in the bits after the opcode. */
function threeRegisters(bit21: number, ending: string) {
  return (
    mnemonic: string,
    U: number,
    opcode: string,
    shapes: readonly Shape[],
    operation: OfTwo,
    traits: Traits = {},
  ): Forms =>
    shapes.map((shape) => {
      const bits = `0 ${shape.sizeBits} ${bit21} Rm:5 ${opcode} ${ending}`;
      return form(mnemonic, U, shape, { names: "dnm", bits }, traits, (register, { Rn, Rm }) => {
        const [d, n, m] = Array.from("dnm", register);
        if (Rn !== Rm || n.type !== m.type) return operation(n, m, d);
        const both = traits.cancels ? constant(n.type, 0) : n;
        return operation(both, both, d);
      });
    });
}

type ThreeRegisters = ReturnType<typeof threeRegisters>;

export const threeSame: ThreeRegisters = threeRegisters(1, "1");
export const threeSameExtra: ThreeRegisters = threeRegisters(0, "1");
export const threeDifferent: ThreeRegisters = threeRegisters(1, "00");

/** "Two-register miscellaneous". `ending` is a constant operand, with the kind of its placeholder if it has one. */
export function twoRegisters(
  mnemonic: string,
  U: number,
  opcode: string,
  shapes: readonly Shape[],
  operation: OfOne,
  traits: Traits & Pick<Spelling, "ending" | "operands"> = {},
): Forms {
  const { ending, operands } = traits;
  return shapes.map((shape) => {
    const spelling = { names: "dn", ending, operands, bits: `0 ${shape.sizeBits} 10000 ${opcode} 10` };
    return form(mnemonic, U, shape, spelling, traits, (register) => operation(register("n"), register("d")));
  });
}

/** Bits 21 to 10 of a form whose last operand is one element of 16 or 32 bits. */
export function indexedBits(size: number, opcode: string): string {
  return size === 1 ? `index[1:0] Rm:4 ${opcode} index[2] 0` : `index[0] Rm:5 ${opcode} index[1] 0`;
}

/** "By indexed element". */
export function byElement(
  mnemonic: string,
  U: number,
  opcode: string,
  shapes: readonly SizedShape[],
  operation: OfTwo,
  traits: Traits = {},
): Forms {
  return shapes.map((shape) => {
    const ending = `, <Vm>.${LETTERS[shape.size]}[<index>]`;
    const bits = `1 ${shape.sizeBits} ${indexedBits(shape.size, opcode)}`;
    return form(mnemonic, U, shape, { names: "dn", ending, bits }, traits, (register, { Rm, index }) => {
      const n = register("n");
      return operation(n, lane(z(Rm, n.type), index), register("d"));
    });
  });
}

/** "Shift by immediate". The highest one among bits 22 to 16 gives the size, and those below it the amount. */
function shiftByImmediate(shift: OperandKind) {
  return (
    mnemonic: string,
    U: number,
    opcode: string,
    shapes: readonly SizedShape[],
    operation: ByAmount,
    traits: Traits = {},
  ): Forms =>
    shapes.map((shape) => {
      const bits = `10 ${"0".repeat(3 - shape.size)}1 shift:${3 + shape.size} ${opcode} 1`;
      const spelling = { names: "dn", ending: ", #<shift>", bits, operands: { shift } };
      return form(mnemonic, U, shape, spelling, traits, (register, operands) =>
        operation(register("n"), operands.shift, register("d")),
      );
    });
}

type ShiftByImmediate = ReturnType<typeof shiftByImmediate>;

export const leftShift: ShiftByImmediate = shiftByImmediate(immediate());
export const rightShift: ShiftByImmediate = shiftByImmediate((width) =>
  immediate({ bias: 2 ** width, scale: -1 })(width),
);
