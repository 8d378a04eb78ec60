import { modes, type Requirements } from "@bfsim/registry";

/** Streaming mode allows all the instructions of this plugin. */
export function needing(...features: string[]): Requirements {
  return { features, mode: modes.any };
}

/** For an instruction that every CPU has. */
export const requires: Requirements = needing();
