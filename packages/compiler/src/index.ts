import type { Cpu } from "@bfsim/state";
import { isSimdAvailable } from "@bfsim/wasm";
import { Runtime } from "./runtime.js";

export { Compiler } from "./compiler.js";
export { ANY_MODE, type BoundInstruction, type Code, type Entrance, entranceOf, type Host } from "./program.js";

/** Whether a machine can run compiled code now. It cannot from within a step that compiled code has called. */
export function canCompile(cpu: Cpu): boolean {
  return cpu.simd !== "never" && cpu.wasmMemory !== undefined && !Runtime.existing(cpu)?.isRunning;
}

export { isSimdAvailable as hasCompiler };

/** Stops compiled code from reaching a range of memory until it has been looked up again. */
export function forgetTranslations(cpu: Cpu, start: bigint, end: bigint): void {
  const workspace = Runtime.existing(cpu)?.workspace;
  if (workspace?.isCurrent) workspace.forgetRange(start, end);
}
