import { modes, type Requirements } from "@bfsim/registry";

/** Streaming mode allows all of these instructions. */
export function needing(...features: string[]): Requirements {
  return { features, mode: modes.any };
}
