import type { Cpu } from "@bfsim/state";
import type { Mapping } from "@bfsim/state/internal";
import { isSimdAvailable } from "@bfsim/wasm";
import { Runtime } from "./runtime.js";

export { Compiler } from "./compiler.js";

/** Whether compiled code of this machine is on the host's stack. */
export function isRunning(cpu: Cpu): boolean {
  return Runtime.existing(cpu)?.isRunning === true;
}

export { isSimdAvailable as hasCompiler };

/** Lets compiled code reach a new region at once. A miss costs more than this, and is sure to come. */
export function translateEarly(cpu: Cpu, mapping: Mapping): void {
  const workspace = Runtime.existing(cpu)?.workspace;
  const { address, permissions } = mapping.region;
  if (permissions === "rw" && workspace?.isCurrent) workspace.translate(address, mapping);
}

/** Stops compiled code from reaching a range of memory until it has been looked up again. */
export function forgetTranslations(cpu: Cpu, start: bigint, end: bigint, isWholeRegion: boolean): void {
  const workspace = Runtime.existing(cpu)?.workspace;
  if (workspace?.isCurrent) workspace.forgetRange(start, end, isWholeRegion);
}
