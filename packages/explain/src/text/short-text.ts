import { format as formatBFloat16 } from "@bfsim/bfloat16";
import { format as formatBinary32 } from "@bfsim/bfloat16/binary32";
import { describeBits } from "../arithmetic/formats.js";

const LONGEST_EXACT = 7;

/** A lane for a table: its exact decimal if that is short, or else the shortest that reads back to the same bits. */
export function shortText(format: "bf16" | "f32", bits: number): string {
  const { text } = describeBits(format, bits);
  return text.length <= LONGEST_EXACT ? text : (format === "bf16" ? formatBFloat16 : formatBinary32)(bits);
}
