import type { Decoded, Step } from "@bfsim/registry";
import { type Cpu, Interruption } from "@bfsim/state";

/** Runs a block, and again while it jumps to its own start and `budget` allows. Gives the steps taken. */
export type CompiledBlock = (budget: number) => number;

/**
 * Bound instructions at consecutive addresses. A block grows as execution runs off its end, so it passes
 * over branches not taken and never decodes data.
 */
export class Block {
  /** The halves of its address. */
  readonly low: number;
  readonly high: number;
  readonly words: number[] = [];
  readonly steps: Step[] = [];
  /** For each instruction that constrains the next, its decoding. */
  readonly prefixes: (Decoded | undefined)[] = [];
  /** The last two blocks that followed it: a loop's body and its exit. */
  recent: Block | undefined;
  earlier: Block | undefined;
  entries = 0;
  compiled: CompiledBlock | undefined;
  /** How many of its instructions the last pass completed, also when the next one threw. */
  completed = 0;
  /** The steps of the passes before the one that threw. */
  takenBeforeThrow = 0;

  constructor(low: number, high: number) {
    this.low = low;
    this.high = high;
  }

  addressOf(index: number): bigint {
    return BigInt.asUintN(64, (BigInt(this.high) << 32n) + BigInt((this.low >>> 0) + 4 * index));
  }
}

let compiledCount = 0;

/**
 * Writes a function that calls each step from a call site of its own. The JavaScript engine then sees one
 * target a site, inlines it, and treats what `bind` worked out as constants. The source holds only numbers
 * and fixed text. Gives `undefined` where a content security policy forbids it.
 */
export function compileBlock(block: Block, cpu: Cpu): CompiledBlock | undefined {
  const { steps, low, high } = block;
  const { pcIndex } = cpu;
  // The count keeps the engine from sharing one function, and its call sites, among blocks of one length.
  const source = `// ${compiledCount++}
    const [${steps.map((_, index) => `step${index}`)}] = steps;
    return (budget) => {
      let taken = 0, completed = 0;
      try {
        for (;;) {
          completed = 0;
          pass: {
            ${steps.map((_, index) => `step${index}(); completed = ${index + 1}; if (cpu.interruption) break pass;`).join("\n")}
          }
          taken += completed;
          if (cpu.interruption !== ${Interruption.jumped} || taken + ${steps.length} > budget) break;
          if (words[${pcIndex}] !== ${low} || words[${pcIndex + 1}] !== ${high}) break;
          cpu.interruption = 0;
        }
      } catch (error) {
        block.completed = completed;
        block.takenBeforeThrow = taken;
        throw error;
      }
      block.completed = completed;
      return taken;
    };`;
  let instantiate: (block: Block, cpu: Cpu, words: Int32Array, steps: Step[]) => CompiledBlock;
  try {
    instantiate = new Function("block", "cpu", "words", "steps", source) as typeof instantiate;
  } catch {
    return undefined;
  }
  const optimized = steps.map((step) => step.optimize?.() ?? step);
  return instantiate(block, cpu, cpu.words, optimized);
}
