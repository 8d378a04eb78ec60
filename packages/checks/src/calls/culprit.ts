import type { Processor } from "@bfsim/processor";
import { isFault } from "@bfsim/state";

export interface Instruction {
  readonly address: bigint;
  readonly text: string;
}

/** SMSTART and SMSTOP, unless they are for ZA alone. They clear every vector register. */
export const CHANGES_MODE = /^(smst(art|op)( sm)?$|msr svcr,)/i;
const WRITERS: Readonly<Record<string, RegExp>> = {
  sm: CHANGES_MODE,
  za: /^(smstart( za)?$|msr svcr,)/i,
  fpcr: /^msr fpcr,/i,
  sp: /^\w+ w?sp,|\[sp[^\]]*\][!,]/,
};
const RESTORE = /^ld(r|ur|p) [xdqz].*\[(sp|x29)/;

/** The X and Z registers that an instruction asks to write when it is bound. */
function registersWritten({ registry, state: { cpu } }: Processor, word: number, address: bigint): Set<string> {
  const written = new Set<string>();
  const decoded = registry.decode(word);
  const { watcher } = cpu;
  cpu.watcher = (access, name) => access === "write" && written.add(name);
  try {
    decoded?.instruction.bind(decoded.operands, cpu, { address });
  } catch (error) {
    if (!isFault(error)) throw error;
  } finally {
    cpu.watcher = watcher;
  }
  return written;
}

/**
 * The instructions in some code that write a register, such as `x19`, `d8`, `sp`, `fpcr`, `sm` or `za`. The one most
 * likely to have left it wrong comes first: what is set and put back was last set wrongly, and so was a register that
 * is restored. Otherwise the first write lost the caller's value.
 */
export function findWriters(
  processor: Processor,
  register: string,
  code: readonly { readonly start: bigint; readonly end: bigint }[],
): Instruction[] {
  const writers: Instruction[] = [];
  for (const { start, end } of code) {
    for (let address = start; address < end; address += 4n) {
      const word = processor.wordAt(address);
      if (word === undefined) break;
      const text = processor.registry.print(word);
      const writes =
        WRITERS[register]?.test(text) ??
        ((register.startsWith("d") && CHANGES_MODE.test(text)) ||
          registersWritten(processor, word, address).has(register.replace("d", "z")));
      if (writes) writers.push({ address, text });
    }
  }
  return register in WRITERS || RESTORE.test(writers.at(-1)?.text ?? "") ? writers.reverse() : writers;
}
