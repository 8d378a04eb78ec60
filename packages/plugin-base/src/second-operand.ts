import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { type FieldMove, moveField } from "./field-move.js";
import { halvesOf } from "./halves.js";
import type { Width } from "./width.js";

/**
 * The second operand of an addition or a logical operation: the halves at index `m` of `words`, with some bits
 * flipped. An immediate is the zero register with its own bits flipped, so one step serves every kind.
 */
export interface SecondOperand {
  readonly m: number;
  readonly flipLow: number;
  readonly flipHigh: number;
  /** Puts a shifted or extended register at `m`. */
  readonly prepare?: Step;
}

export const SHIFT_NAMES: readonly string[] = ["lsl", "lsr", "asr", "ror"];

export function constant(cpu: Cpu, value: bigint): SecondOperand {
  const [flipLow, flipHigh] = halvesOf(value);
  return { m: cpu.readX(31), flipLow, flipHigh };
}

export function plain(cpu: Cpu, Rm: number): SecondOperand {
  return { m: cpu.readX(Rm), flipLow: 0, flipHigh: 0 };
}

function moved(cpu: Cpu, width: Width, Rm: number, move: FieldMove): SecondOperand {
  if (move.from === 0 && move.size === width.bits) return plain(cpu, Rm);
  const m = cpu.scratch >> 2;
  return { m, flipLow: 0, flipHigh: 0, prepare: moveField(cpu, width, m, cpu.readX(Rm), move) };
}

/** `shift` indexes `SHIFT_NAMES`. */
export function shifted(cpu: Cpu, width: Width, Rm: number, shift: number, amount: number): SecondOperand {
  const name = SHIFT_NAMES[shift];
  return moved(cpu, width, Rm, {
    from: name === "lsl" ? 0 : amount,
    to: name === "lsl" ? amount : 0,
    size: name === "ror" ? width.bits : width.bits - amount,
    rest: name === "asr" ? "sign" : "zero",
  });
}

/** `option` is 0 to 3 for UXTB to UXTX, and 4 to 7 for SXTB to SXTX. */
export function extended(cpu: Cpu, width: Width, Rm: number, option: number, amount: number): SecondOperand {
  const size = Math.min(8 << (option & 3), width.bits - amount);
  return moved(cpu, width, Rm, { from: 0, to: amount, size, rest: option & 4 ? "sign" : "zero" });
}

export function inverted(operand: SecondOperand): SecondOperand {
  return { ...operand, flipLow: ~operand.flipLow, flipHigh: ~operand.flipHigh };
}

/** The whole instruction, given the step that uses its operand. */
export function prepared({ prepare }: SecondOperand, use: Step): Step {
  if (!prepare) return use;
  return () => {
    prepare();
    use();
  };
}
