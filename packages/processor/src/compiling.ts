// The processor's way to the compiler, which a short run never needs. Until it is loaded, there is no compiled code.
import type { Compiler } from "@bfsim/compiler";
import type { Host } from "@bfsim/compiler/program";
import type { Cpu } from "@bfsim/state";
import type { Mapping } from "@bfsim/state/internal";
import { load } from "./on-demand.js";

let loaded: ReturnType<typeof load> | undefined;

/** Whether a machine can run compiled code now. It cannot from within a step that compiled code has called. */
export function canCompile(cpu: Cpu): boolean {
  return cpu.simd !== "never" && cpu.wasmMemory !== undefined && !loaded?.isRunning(cpu);
}

/** There is none where the host lacks WebAssembly SIMD. */
export function createCompiler(cpu: Cpu, host: Host): Compiler | undefined {
  loaded ??= load();
  return loaded.hasCompiler() ? new loaded.Compiler(cpu, host) : undefined;
}

export function translateEarly(cpu: Cpu, mapping: Mapping): void {
  loaded?.translateEarly(cpu, mapping);
}

export function forgetTranslations(cpu: Cpu, start: bigint, end: bigint, isWholeRegion: boolean): void {
  loaded?.forgetTranslations(cpu, start, end, isWholeRegion);
}
