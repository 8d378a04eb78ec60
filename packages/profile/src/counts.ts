export const KINDS = ["integer", "float", "vector", "predicate", "za", "load", "store", "branch", "other"] as const;
export type InstructionKind = (typeof KINDS)[number];

const SUMS = [
  "instructions",
  "lanes",
  "activeLanes",
  "multiplyAdds",
  "bytesLoaded",
  "bytesStored",
  "modeChanges",
] as const;

/** What some instructions did. These are counts, and say nothing of time. */
export interface Counts {
  instructions: number;
  kinds: Record<InstructionKind, number>;
  /** The lanes of vector instructions, and those of them that their predicates left active. */
  lanes: number;
  activeLanes: number;
  /** Products that were added to something, in active lanes. */
  multiplyAdds: number;
  bytesLoaded: number;
  bytesStored: number;
  /** How often an instruction entered or left streaming mode. */
  modeChanges: number;
}

/** Of a function's own instructions, without those of the functions that it calls. */
export interface FunctionCounts extends Counts {
  readonly name: string;
}

export interface Profile {
  readonly total: Counts;
  /** The one that ran the most instructions comes first. */
  readonly functions: readonly FunctionCounts[];
}

export function sumOf(parts: readonly Counts[]): Counts {
  const sum = (pick: (part: Counts) => number): number => parts.reduce((total, part) => total + pick(part), 0);
  const kinds = Object.fromEntries(KINDS.map((kind) => [kind, sum((part) => part.kinds[kind])]));
  return { ...Object.fromEntries(SUMS.map((name) => [name, sum((part) => part[name])])), kinds } as Counts;
}
