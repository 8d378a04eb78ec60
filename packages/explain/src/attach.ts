import type { Processor } from "@bfsim/processor";
import type { InstructionEvent, Observer } from "@bfsim/state";
import type { Executed } from "./explanation.js";

/** Adds an observer to the one that a processor may have. Gives the function that puts that one back. */
export function attach(processor: Processor, observer: Observer): () => void {
  const earlier = processor.observer;
  const both: Record<string, unknown> = {};
  for (const name of ["before", "lane", "memory", "register", "after"] as const) {
    const [first, second] = [earlier, observer].map((each) => each?.[name]?.bind(each)) as (
      | ((...event: unknown[]) => void)
      | undefined
    )[];
    if (!first || !second) both[name] = first ?? second;
    else {
      both[name] = (...event: unknown[]): void => {
        first(...event);
        second(...event);
      };
    }
  }
  processor.observer = both;
  return () => {
    processor.observer = earlier;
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
