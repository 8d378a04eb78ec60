import { modes, type Requirements } from "@bfsim/registry";

export const floatingPoint: Requirements = { features: [], mode: modes.any };
export const advancedSimd: Requirements = { features: [], mode: modes.nonStreaming };
export const scalarConversion: Requirements = { features: [], mode: { ...modes.any, streaming: "fprcvt" } };
export const sve: Requirements = { features: ["sve|sme"], mode: modes.sve };
export const sve2: Requirements = { features: ["sve2|sme"], mode: modes.sve };
export const sveZeroing: Requirements = { features: ["sve2p2|sme2p2"], mode: modes.sve };
export const sme2: Requirements = { features: ["sme2"], mode: modes.streaming };
