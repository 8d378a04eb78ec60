import { BFLOAT16, toNumber } from "@bfsim/bfloat16/softfloat";
import type { State } from "@bfsim/state";
import { unwatched } from "@bfsim/state/internal";

/** X0 and V0 on return, as each type that a function may give. */
export interface CallResult {
  readonly i32: number;
  readonly i64: bigint;
  readonly u64: bigint;
  readonly bf16: number;
  readonly f32: number;
  readonly f64: number;
}

export function readResult(state: State): CallResult {
  const u64 = state.get("x0");
  const { cpu } = state;
  // A function need not write V0, so this read is hidden from the check for unwritten registers.
  const v0 = unwatched(cpu, () => cpu.readZ(0));
  const { view } = cpu;
  return {
    i32: Number(BigInt.asIntN(32, u64)),
    i64: BigInt.asIntN(64, u64),
    u64,
    bf16: toNumber(BFLOAT16, view.getUint16(v0, true)),
    f32: view.getFloat32(v0, true),
    f64: view.getFloat64(v0, true),
  };
}
