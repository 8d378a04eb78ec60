import type { Processor } from "@bfsim/processor";
import { unwatched } from "@bfsim/state/internal";

/**
 * Runs code of the program's own start-up, outside streaming mode and with ZA off, where no observer and no check for
 * unwritten registers sees it. It leaves the registers as they were, but for FPCR, which a constructor may mean to set.
 */
export function quietly<Result>(processor: Processor, action: () => Result): Result {
  const { state, observer } = processor;
  const registers = state.snapshot({ memory: false });
  processor.observer = undefined;
  try {
    return unwatched(state.cpu, () => {
      state.sm = false;
      state.za = false;
      return action();
    });
  } finally {
    const { fpcr } = state.cpu;
    state.restore(registers);
    state.cpu.fpcr = fpcr;
    processor.observer = observer;
  }
}
