import { ParseError, type Registry } from "@bfsim/registry";

export function hexWord(word: number): string {
  return `0x${(word >>> 0).toString(16).padStart(8, "0")}`;
}

/** Our word for an instruction, or why there is none. */
export function ourVerdict(registry: Registry, text: string): number | string {
  try {
    return registry.parse(text);
  } catch (error) {
    if (error instanceof ParseError) return error.message;
    throw error;
  }
}
