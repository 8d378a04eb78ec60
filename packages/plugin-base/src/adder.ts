import type { Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { carryOut } from "./halves.js";
import { inverted, prepared, type SecondOperand } from "./second-operand.js";
import type { Width } from "./width.js";

/** One of ADD, ADDS, SUB and SUBS, by the bits that its encodings have. */
export interface Operation {
  readonly op: 0 | 1;
  readonly S: 0 | 1;
}

/** NZCV for a sum, from the top halves of the addends and of the sum. */
function flagsOf(a: number, b: number, sum: number, isZero: boolean): number {
  const overflow = ((a ^ sum) & (b ^ sum)) >>> 31;
  return (sum & (1 << 31)) | (isZero ? 1 << 30 : 0) | (carryOut(a, b, sum) << 29) | (overflow << 28);
}

/** Adds or subtracts, as `n + ~operand + carry`. Without a borrow, a subtraction has a carry of 1. */
export function adder(
  cpu: Cpu,
  { bits }: Width,
  { op, S }: Operation,
  Rd: number,
  Rn: number,
  operand: SecondOperand,
  carry: 0 | 1 = op,
): Step {
  const { words, nzcvIndex } = cpu;
  const { m, flipLow, flipHigh } = op ? inverted(operand) : operand;
  const n = cpu.readX(Rn);
  const d = cpu.writeX(Rd);
  const add32: Step = () => {
    words[d] = words[n] + (words[m] ^ flipLow) + carry;
    words[d + 1] = 0;
  };
  const adds32: Step = () => {
    const a = words[n];
    const b = words[m] ^ flipLow;
    const sum = (a + b + carry) | 0;
    words[d] = sum;
    words[d + 1] = 0;
    words[nzcvIndex] = flagsOf(a, b, sum, sum === 0);
  };
  const add64: Step = () => {
    const a = words[n];
    const b = words[m] ^ flipLow;
    const low = (a + b + carry) | 0;
    words[d] = low;
    words[d + 1] = words[n + 1] + (words[m + 1] ^ flipHigh) + carryOut(a, b, low);
  };
  const adds64: Step = () => {
    const a = words[n];
    const b = words[m] ^ flipLow;
    const aHigh = words[n + 1];
    const bHigh = words[m + 1] ^ flipHigh;
    const low = (a + b + carry) | 0;
    const high = (aHigh + bHigh + carryOut(a, b, low)) | 0;
    words[d] = low;
    words[d + 1] = high;
    words[nzcvIndex] = flagsOf(aHigh, bHigh, high, (low | high) === 0);
  };
  return prepared(operand, (bits === 32 ? [add32, adds32] : [add64, adds64])[S]);
}

/** `add Xd, Xn, Xm, lsl #amount` for an amount of 1 to 31, in one piece, since loops find their addresses with it. */
export function scaledAdder(cpu: Cpu, Rd: number, Rn: number, Rm: number, amount: number): Step {
  const { words } = cpu;
  const [n, m, d] = [cpu.readX(Rn), cpu.readX(Rm), cpu.writeX(Rd)];
  return () => {
    const a = words[n];
    const index = words[m];
    const b = index << amount;
    const low = (a + b) | 0;
    words[d] = low;
    words[d + 1] = words[n + 1] + ((words[m + 1] << amount) | (index >>> (32 - amount))) + carryOut(a, b, low);
  };
}
