import { ParseError, type Registry } from "@bfsim/registry";

/** Our word for an instruction, or why there is none. */
export function ourVerdict(registry: Registry, text: string): number | string {
  try {
    return registry.parse(text);
  } catch (error) {
    if (error instanceof ParseError) return error.message;
    throw error;
  }
}
