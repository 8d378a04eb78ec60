import { bytesOf, type Size } from "@bfsim/behaviour";
import { modes, type Prefixable, type Requirements } from "@bfsim/registry";

export const sve: Requirements = { features: ["sve|sme"], mode: modes.sve };
export const sve2: Requirements = { features: ["sve2|sme"], mode: modes.sve };
export const sve2p1OrSme2: Requirements = { features: ["sve2p1|sme2"], mode: modes.sve };
export const sve2p2: Requirements = { features: ["sve2p2|sme2p2"], mode: modes.sve };
export const nonStreaming: Requirements = { features: ["sve"], mode: modes.nonStreaming };

/** A MOVPRFX may come first, either unpredicated or under Pg with elements of this size. */
export function prefixableUnderPg(destination: string, element: Size): Prefixable {
  return { destination, predicate: "Pg", elementBytes: bytesOf(element) };
}
