import { type Alias, defineInstruction, type Instruction, type Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { requires, widths } from "./width.js";

/** What an instruction does to two W registers, and to two X registers, whose indices in `words` it is given. */
export interface TwoSources {
  narrow(n: number, m: number): number;
  wide(cpu: Cpu, d: number, n: number, m: number): Step;
}

function narrowStep({ words }: Cpu, d: number, n: number, m: number, operate: TwoSources["narrow"]): Step {
  return () => {
    words[d] = operate(words[n], words[m]);
    words[d + 1] = 0;
  };
}

/** The W and X forms of a shift by a register or a division. `synonym` is another mnemonic for them. */
export function twoSources(
  mnemonic: string,
  opcode: string,
  { narrow, wide }: TwoSources,
  synonym?: string,
): Instruction[] {
  return widths.map(({ R, sf, bits }) => {
    const operands = `<${R}d>, <${R}n>, <${R}m>`;
    const aliases: Alias[] = synonym ? [{ syntax: `${synonym} ${operands}`, printed: false }] : [];
    return defineInstruction({
      syntax: `${mnemonic} ${operands}`,
      encoding: `${sf} 0 0 11010110 Rm:5 ${opcode} Rn:5 Rd:5`,
      requires,
      aliases,
      bind({ Rd, Rn, Rm }, cpu) {
        const [n, m, d] = [cpu.readX(Rn), cpu.readX(Rm), cpu.writeX(Rd)];
        return bits === 64 ? wide(cpu, d, n, m) : narrowStep(cpu, d, n, m, narrow);
      },
    });
  });
}
