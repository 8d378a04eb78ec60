import { modes, type Requirements } from "@bfsim/registry";

export function needing(...features: string[]): Requirements {
  return { features, mode: modes.nonStreaming };
}
