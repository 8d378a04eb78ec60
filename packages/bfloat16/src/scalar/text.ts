import { DEFAULTS, type Environment } from "../core/environment.js";
import { BFLOAT16 } from "../core/formats.js";
import { fromBfloat16Bits } from "../core/word.js";
import { parseText } from "../text/parse.js";
import { type Notation, printWord } from "../text/print.js";

/**
 * Rounds a decimal or hexadecimal number (`1.5e3`, `0x1.8p1`) of any length once. Also reads `inf`, `infinity` and
 * `nan`, signed or not, in any case. Anything else, surrounding space included, is a SyntaxError.
 */
export function parse(text: string, env: Environment = DEFAULTS): number {
  return parseText(text, BFLOAT16, env);
}

/** Text that `parse` reads back to the same value: by default the shortest such decimal. Every NaN prints as `NaN`. */
export function format(bits: number, options: { notation?: Notation } = {}): string {
  if (typeof options === "string") throw new TypeError(`Expected options such as { notation: "${options}" }`);
  return printWord(fromBfloat16Bits(bits), BFLOAT16, options.notation ?? "shortest");
}
