import { format as formatBFloat16 } from "@bfsim/bfloat16";
import { format as formatBinary32 } from "@bfsim/bfloat16/binary32";
import { BINARY16, BINARY64, parse, toNumber } from "@bfsim/bfloat16/softfloat";
import type { LaneFormat } from "@bfsim/state";
import { describeBits } from "../arithmetic/formats.js";

const LONGEST_EXACT = 7;

function formatBinary16(bits: number): string {
  const value = toNumber(BINARY16, bits);
  let digits = 1;
  while (parse(BINARY16, value.toPrecision(digits)) !== bits) digits++;
  return String(Number(value.toPrecision(digits)));
}

/** A lane for a table: its exact decimal if that is short, or else the shortest that reads back to the same bits. */
export function shortText(format: LaneFormat, bits: number | bigint): string {
  const { text } = describeBits(format, BigInt(bits));
  if (text.length <= LONGEST_EXACT) return text;
  if (format === "f64") return String(toNumber(BINARY64, BigInt(bits)));
  if (format === "f16") return formatBinary16(Number(bits));
  if (format === "f32") return formatBinary32(Number(bits));
  return format === "bf16" ? formatBFloat16(Number(bits)) : text;
}
