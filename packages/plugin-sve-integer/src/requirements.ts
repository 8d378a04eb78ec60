import { type Mode, modes, type Requirements } from "@bfsim/registry";

export function needs(feature: string, mode: Mode = modes.sve): Requirements {
  return { features: [feature], mode };
}

export const sve = needs("sve|sme");
export const sve2 = needs("sve2|sme");
export const sve2p1 = needs("sve2p1|sme2p1");
export const sve2p1OrSme = needs("sme|sve2p1");
export const sve2p1OrSme2 = needs("sme2|sve2p1");
export const sve2p2 = needs("sve2p2|sme2p2");
export const sme2 = needs("sme2", modes.streaming);
/** For what makes or reads a predicate-as-counter. */
export const counters = needs("sme2|sve2p1", modes.sve2p1OrStreaming);
