import type { Processor } from "@bfsim/processor";
import type { InstructionEvent, Observer } from "@bfsim/state";
import type { Executed } from "./explanation.js";

/**
 * Adds an observer to a processor, and gives the function that takes it away. One that `keepsCompiled` sees only the
 * unusual instructions, unless the processor is observed already, and so interprets them all.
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
    address: `0x${address.toString(16)}`,
    word: `0x${word.toString(16).padStart(8, "0")}`,
    text: processor.registry.print(word),
  };
}
