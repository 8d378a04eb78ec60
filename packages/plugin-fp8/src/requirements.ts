import { modes, type Requirements } from "@bfsim/registry";

export const advsimd: Requirements = { features: ["fp8"], mode: modes.nonStreaming };
export const sve: Requirements = { features: ["fp8", "sve2|sme2"], mode: modes.sveStreamingWithSme2 };
export const sme: Requirements = { features: ["fp8", "sme2"], mode: modes.streaming };
