import type { Processor } from "@bfsim/processor";
import type { InstructionEvent, Observer } from "@bfsim/state";
import { hex, hexWord } from "@bfsim/state/internal";
import type { Executed } from "./explanation.js";

/**
 * Adds an observer to a processor, and gives the function that takes it away. With `keepsCompiled` it sees only the
 * unusual instructions. That is ignored if the processor has an observer already, since nothing is then compiled.
 */
export function attach(processor: Processor, observer: Observer, keepsCompiled = false): () => void {
  if (!keepsCompiled || processor.observer) return processor.observe(observer);
  const { before, lane, after } = observer;
  processor.unusualObserver = { before, lane, after };
  return () => {
    processor.unusualObserver = undefined;
  };
}

export function describeInstruction(processor: Processor, { address, word }: InstructionEvent, step: number): Executed {
  return {
    step,
    address: hex(address),
    word: hexWord(word),
    text: processor.registry.print(word),
  };
}
