import type { OperandKind } from "../operand.js";
import { immediate, laneIndex } from "./immediates.js";
import { generalRegister, register } from "./registers.js";

/** The kind that a placeholder has by its name alone, which follows the manual's. */
export function conventionalKind(placeholder: string): OperandKind {
  return (width) => kindByName(placeholder, width)(width);
}

function kindByName(placeholder: string, width: number): OperandKind {
  if (placeholder === "index") return laneIndex;
  const prefix = /^(?:ZA|PN|[ZPXWVBHSDQ])/.exec(placeholder)?.[0].toLowerCase();
  if (!prefix) return immediate();
  if (prefix === "pn") return register(prefix, { first: 16 - 2 ** width });
  if (prefix !== "x" && prefix !== "w") return register(prefix);
  // The two-bit selectors of ZA vectors and of tile slices.
  if (width < 5) return register(prefix, { first: placeholder === "Wv" ? 8 : 12 });
  return generalRegister(prefix, placeholder.endsWith("SP") ? "sp" : "zr");
}

/** The field that a placeholder names: its own, or as in the manual `Rd` for `<Xd|SP>`, `<Wd>` or `<Sd>`. */
export function conventionalField(placeholder: string, fields: readonly string[]): string {
  const bar = placeholder.indexOf("|");
  const name = bar < 0 ? placeholder : placeholder.slice(0, bar);
  return fields.includes(name) || !"XWVBHSDQ".includes(name[0]) ? name : `R${name.slice(1)}`;
}
