// The codes are those of DWARF 5, section 7.5.6.
import { hex } from "@bfsim/state/internal";
import { Cursor, damaged } from "./cursor.js";

/** Gives a section's contents by its name after `.debug_`, and no bytes if the file lacks it. */
export type Sections = (name: string) => Uint8Array;

/** A value as it is stored. An index or an offset still has to be looked up. */
export interface Value {
  readonly kind:
    | "constant"
    | "address"
    | "addressIndex"
    | "inlineString"
    | "string"
    | "lineString"
    | "stringIndex"
    | "unitReference"
    | "reference"
    | "rangesIndex"
    | "other";
  readonly number: number;
}

export const IMPLICIT_CONSTANT = 0x21;
const INDIRECT = 0x16;

type Size = number | "uleb" | "sleb" | "offset" | "string" | `block${1 | 2 | 4 | ""}`;

const FORMS: Readonly<Record<number, readonly [Value["kind"], Size]>> = {
  1: ["address", 8],
  3: ["other", "block2"],
  4: ["other", "block4"],
  5: ["constant", 2],
  6: ["constant", 4],
  7: ["constant", 8],
  8: ["inlineString", "string"],
  9: ["other", "block"],
  10: ["other", "block1"],
  11: ["constant", 1],
  12: ["constant", 1],
  13: ["constant", "sleb"],
  14: ["string", "offset"],
  15: ["constant", "uleb"],
  16: ["reference", "offset"],
  17: ["unitReference", 1],
  18: ["unitReference", 2],
  19: ["unitReference", 4],
  20: ["unitReference", 8],
  21: ["unitReference", "uleb"],
  23: ["constant", "offset"],
  24: ["other", "block"],
  25: ["other", 0],
  26: ["stringIndex", "uleb"],
  27: ["addressIndex", "uleb"],
  28: ["other", 4],
  29: ["other", "offset"],
  30: ["other", 16],
  31: ["lineString", "offset"],
  32: ["other", 8],
  34: ["other", "uleb"],
  35: ["rangesIndex", "uleb"],
  36: ["other", 8],
  37: ["stringIndex", 1],
  38: ["stringIndex", 2],
  39: ["stringIndex", 3],
  40: ["stringIndex", 4],
  41: ["addressIndex", 1],
  42: ["addressIndex", 2],
  43: ["addressIndex", 3],
  44: ["addressIndex", 4],
  // GNU's forms for what lies in other files.
  7937: ["other", "uleb"],
  7938: ["other", "uleb"],
  7968: ["other", "offset"],
  7969: ["other", "offset"],
};

function readNumber(cursor: Cursor, size: Size): number {
  if (typeof size === "number") return cursor.unsigned(size);
  switch (size) {
    case "uleb":
    case "sleb":
    case "offset":
      return cursor[size]();
    case "string":
      return cursor.skip(cursor.bytes.indexOf(0, cursor.at) + 1 - cursor.at);
    default:
      return cursor.skip(size === "block" ? cursor.uleb() : cursor.unsigned(Number(size.at(-1))));
  }
}

export function readValue(cursor: Cursor, given: number): Value {
  const form = given === INDIRECT ? cursor.uleb() : given;
  const [kind, size] = FORMS[form] ?? damaged(`form ${hex(form)} is unknown`);
  return { kind, number: readNumber(cursor, size) };
}

/** The text of a value that was read from `own`, unless it is no string or only an index. */
export function textOf({ kind, number }: Value, own: Uint8Array, sections: Sections): string | undefined {
  if (kind === "inlineString") return new Cursor(own, number).string();
  if (kind !== "string" && kind !== "lineString") return undefined;
  return new Cursor(sections(kind === "string" ? "str" : "line_str"), number).string();
}
