import { modes, type Requirements } from "@bfsim/registry";

/** The instructions of this plugin run in either mode. */
export function needing(...features: string[]): Requirements {
  return { features, mode: modes.any };
}

/** For an instruction that every CPU has. */
export const requires: Requirements = needing();
