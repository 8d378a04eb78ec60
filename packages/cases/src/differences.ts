import { format } from "@bfsim/bfloat16";
import { format as formatBinary32 } from "@bfsim/bfloat16/binary32";
import { BINARY16, BINARY64, toNumber } from "@bfsim/bfloat16/softfloat";
import { hex } from "@bfsim/state/internal";

const LANE_BYTES = { b: 1, h: 2, s: 4, d: 8 };
type LaneSize = keyof typeof LANE_BYTES;

const SHOWN_LANES = 8;
const FLAG_BITS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  fpsr: { IOC: 0, DZC: 1, OFC: 2, UFC: 3, IXC: 4, IDC: 7, QC: 27 },
  nzcv: { N: 31, Z: 30, C: 29, V: 28 },
};

function lastInstructionOf(text: string): string {
  return text.toLowerCase().split(/[;\n]/).at(-1)?.trim() ?? "";
}

/** The element size of the first vector that an instruction names, or else that of BFloat16. */
function laneSizeOf(instruction: string): LaneSize {
  const match = /(?:\.\d*([bhsd])|\b([bhsd])\d+)\b/.exec(instruction);
  return (match?.[1] ?? match?.[2] ?? "h") as LaneSize;
}

export function describeScalar(name: string, expected: bigint, actual: bigint): string {
  const flags = (bits: bigint, label: string): string[] => {
    const set = Object.entries(FLAG_BITS[name] ?? {}).filter(([, bit]) => (bits >> BigInt(bit)) & 1n);
    return set.length === 0 ? [] : [`${label} ${set.map(([flag]) => flag).join(", ")}`];
  };
  const notes = [...flags(expected & ~actual, "missing"), ...flags(actual & ~expected, "unexpected")].join("; ");
  return `${name}: expected ${hex(expected)}, got ${hex(actual)}${notes && ` (${notes})`}`;
}

/** Takes bytes in hex, and the case's text. Bytes that one side lacks are zero. */
export function describeBytes(name: string, expected: string, actual: string, text = ""): string[] {
  if (name.startsWith("p") || name === "ffr")
    return [`${name}: expected ${expected || "all false"}, got ${actual || "all false"}`];
  const inMemory = name.startsWith("mem");
  if (inMemory && !(expected && actual)) return [`${name}: ${expected ? "is not" : "should not be"} mapped`];
  const instruction = lastInstructionOf(text);
  const size = laneSizeOf(instruction);
  const digits = inMemory ? 2 : 2 * LANE_BYTES[size];
  const lines: string[] = [];
  let differing = 0;
  for (let at = 0; at < Math.max(expected.length, actual.length); at += digits) {
    const [wanted, got] = [expected, actual].map((bytes) => bytes.slice(at, at + digits).padEnd(digits, "0"));
    if (wanted === got || ++differing > SHOWN_LANES) continue;
    const place = inMemory ? `${name} byte` : `${name}.${size} lane`;
    lines.push(
      `${place} ${at / digits}: expected ${describeLane(wanted, instruction)}, got ${describeLane(got, instruction)}`,
    );
  }
  if (differing > SHOWN_LANES) lines.push(`${name}: and ${differing - SHOWN_LANES} more`);
  return lines;
}

/** The bits, and their value. Sixteen bits are BFloat16 unless the mnemonic is one of IEEE arithmetic. */
function describeLane(bytes: string, instruction: string): string {
  const bits = `0x${(bytes.match(/../g) ?? []).reverse().join("")}`;
  const isIeee = /^(f|[su]cvtf)/.test(instruction);
  if (isIeee && bytes.length === 4) return `${bits} (${toNumber(BINARY16, Number(bits))})`;
  if (isIeee && bytes.length === 16) return `${bits} (${toNumber(BINARY64, BigInt(bits))})`;
  if (bytes.length === 4) return `${bits} (${format(Number(bits))})`;
  return bytes.length === 8 ? `${bits} (${formatBinary32(Number(bits))})` : bits;
}
