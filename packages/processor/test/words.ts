import { assemble } from "@bfsim/assembler";
import { registryOf } from "@bfsim/core";

export function wordsOf(source) {
  return assemble(source, registryOf()).words;
}
