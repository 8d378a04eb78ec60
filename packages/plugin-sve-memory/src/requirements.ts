import { modes, type Requirements } from "@bfsim/registry";

export const sve: Requirements = { features: ["sve|sme"], mode: modes.sve };

export function nonStreaming(feature: string): Requirements {
  return { features: [feature], mode: modes.nonStreaming };
}
