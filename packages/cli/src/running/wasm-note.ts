import { State } from "@bfsim/state";
import type { Invocation } from "../invocation.js";

/** Tells why a run will be slow on a host that has WebAssembly but gives it no memory. */
export function noteMissingWasmMemory(invocation: Invocation): void {
  if (typeof WebAssembly !== "object" || new State({ vl: 128, svl: 128 }).cpu.wasmMemory) return;
  invocation.note(
    "going on without WebAssembly, more slowly but with the same results: its memory needs about 10 GiB of address space, which a limit such as ulimit -v denies",
  );
}
