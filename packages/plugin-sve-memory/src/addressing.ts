import type { Address } from "@bfsim/lanes";
import {
  type Declaration,
  defineInstruction,
  except,
  type Forms,
  generalRegister,
  immediate,
  modes,
  type Operands,
  type Requirements,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";

export const sve: Requirements = { features: ["sve|sme"], mode: modes.sve };

/** A size is the base-2 logarithm of a number of bytes. Mnemonics and registers spell it differently. */
export const SIZES = [0, 1, 2, 3];
export const MEMORY_LETTERS = "bhwdq";
export const ELEMENT_LETTERS = "bhsdq";

export function twoBits(value: number): string {
  return `${(value >> 1) & 1}${value & 1}`;
}

/** An instruction that has both addressing modes: scalar plus immediate, and scalar plus scalar. */
export interface Access extends Pick<Declaration, "operands" | "requires"> {
  /** All that comes before the address. */
  readonly syntax: string;
  /** With a field `imm`, and with a field `Rm`. */
  readonly encodings: readonly [string, string];
  /** The size of an element in memory, which scales the index register. */
  readonly size: number;
  /** The immediate goes in these steps, and counts vectors' worth of memory unless `vectorBytes` is absent. */
  readonly step: number;
  readonly vectorBytes?: (cpu: Cpu) => number;
  readonly allowsXzr?: boolean;
  bind(operands: Operands, cpu: Cpu, address: Address): Step;
}

const anyIndex = generalRegister("x");
const realIndex = except(anyIndex, (bits) => bits === 31, "x0 to x30");

export function bothAddressingModes(access: Access): Forms {
  const { syntax, encodings, requires, size, step, vectorBytes, bind } = access;
  return [
    defineInstruction({
      syntax: `${syntax}, [<Xn|SP>(, #<imm>${vectorBytes ? ", mul vl" : ""})]`,
      encoding: encodings[0],
      operands: { ...access.operands, imm: immediate({ signed: true, scale: step }) },
      requires,
      bind: (operands, cpu) =>
        bind(operands, cpu, { base: operands.Rn, offset: (operands.imm * (vectorBytes?.(cpu) ?? 1)) | 0 }),
    }),
    defineInstruction({
      syntax: `${syntax}, [<Xn|SP>, <Xm>${size === 0 ? "(?, lsl #0)" : `, lsl #${size}`}]`,
      encoding: encodings[1],
      operands: { ...access.operands, Xm: access.allowsXzr ? anyIndex : realIndex },
      requires,
      bind: (operands, cpu) => bind(operands, cpu, { base: operands.Rn, index: operands.Rm, shift: size }),
    }),
  ];
}

export function wholeVector(cpu: Cpu): number {
  return cpu.vectorBytes;
}
