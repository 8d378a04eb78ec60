import { modes, type Requirements } from "@bfsim/registry";

export const requires: Requirements = { features: [], mode: modes.nonStreaming };
