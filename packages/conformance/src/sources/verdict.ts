import { AssemblyError, assemble } from "@bfsim/assembler";
import type { Registry } from "@bfsim/registry";

export const ORIGIN = 0x40_0000n;

/** The bytes of the code in hexadecimal, or why there are none. */
export type Verdict = { readonly bytes: string } | { readonly error: string };

/** What bfsim refuses on purpose, by its message. */
const STRICTER: readonly (readonly [RegExp, string])[] = [
  [/a shift is by 0 to 63/, "LLVM takes the count of a shift modulo 64"],
  [/is a register here/, "LLVM reads some registers' names as constants where a register does not fit"],
];

/** What bfsim takes as the GNU assembler does, by LLVM's message. */
const LAXER: readonly (readonly [RegExp, string])[] = [
  [/cannot mix positional and keyword arguments/, "An argument by position may follow one by name"],
];

export function ourVerdict(registry: Registry, source: string): Verdict {
  try {
    const [code] = assemble(source, registry, { origin: ORIGIN }).sections;
    const bytes = Buffer.alloc(code?.size ?? 0);
    if (code) bytes.set(code.contents);
    return { bytes: bytes.toString("hex") };
  } catch (error) {
    if (error instanceof AssemblyError) return { error: error.message };
    throw error;
  }
}

export function agree(ours: Verdict, theirs: Verdict): boolean {
  return "bytes" in ours ? "bytes" in theirs && ours.bytes === theirs.bytes : "error" in theirs;
}

/** Why one takes a source that the other refuses, if that is meant. Different bytes are never excused. */
export function knownDifference(ours: Verdict, theirs: Verdict): string | undefined {
  const [errors, known] = "error" in ours ? [ours.error, STRICTER] : ["error" in theirs ? theirs.error : "", LAXER];
  const reasons = errors.split("\n").map((line) => known.find(([pattern]) => pattern.test(line))?.[1]);
  return reasons.every(Boolean) ? reasons[0] : undefined;
}
