import { list, type OperandKind } from "@bfsim/registry";

/** What tells SME2's forms on two registers from those on four. */
export interface Group {
  readonly count: number;
  /** The bit that is set for four registers. */
  readonly four: string;
  readonly list: OperandKind;
  /** The field of an aligned list, with zeros to fill four bits. */
  field(name: string): string;
}

export const GROUPS: readonly Group[] = [
  { count: 2, four: "0", list: list(2, "s"), field: (name) => `${name}:4` },
  { count: 4, four: "1", list: list(4, "s"), field: (name) => `${name}:3 0` },
];
