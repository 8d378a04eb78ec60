import type { Registry } from "@bfsim/registry";
import { hexWord } from "@bfsim/state/internal";
import type { Opcode } from "../data.js";
import { ourVerdict } from "./verdict.js";

/** How bfsim's treatment of an opcode's sample departs from the table, if it does. It needs no LLVM. */
export function opcodeProblem(registry: Registry, { wanted, word, text }: Opcode): string | undefined {
  const isDecoded = registry.decode(word) !== undefined;
  if (!wanted) return isDecoded ? `is not wanted, but decodes as "${registry.print(word)}"` : undefined;
  if (!isDecoded) return "does not decode";
  const ours = registry.print(word);
  if (ours !== text) return `prints as "${ours}"`;
  const parsed = ourVerdict(registry, text);
  if (typeof parsed === "string") return `does not assemble: ${parsed}`;
  // A sample may have bits set that the instruction ignores, and that its text cannot give.
  return registry.print(parsed) === text ? undefined : `assembles to ${hexWord(parsed)}`;
}
