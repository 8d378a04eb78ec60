import { type Mode, modes, type Requirements } from "@bfsim/registry";

export function needing(feature: string, mode: Mode = modes.sve): Requirements {
  return { features: [feature], mode };
}

export const sve = needing("sve|sme");
export const sve2 = needing("sve2|sme");
export const sve2p1 = needing("sve2p1|sme2p1");
export const sve2p1OrSme = needing("sme|sve2p1");
export const sve2p1OrSme2 = needing("sme2|sve2p1");
export const sve2p2 = needing("sve2p2|sme2p2");
export const sme2 = needing("sme2", modes.streaming);
/** For what makes or reads a predicate-as-counter. */
export const counters = needing("sme2|sve2p1", modes.sve2p1OrStreaming);
