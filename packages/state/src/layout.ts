import { allocationSize } from "./arena.js";

/** The number that stands for the stack pointer among the X registers, where 31 is the zero register. */
export const SP = 32;

/** The number that stands for the first-fault register among the P registers. */
export const FFR = 16;

/** The 64-bit slots at the start of a state's block. Slots 0 to 30 are X0 to X30, and slot 31 is always zero. */
export const Slot = {
  sp: SP,
  pc: 33,
  nzcv: 34,
  fpcr: 35,
  fpsr: 36,
  fpmr: 37,
  tpidr2_el0: 38,
  svcr: 39,
  discard: 40,
  tpidr_el0: 41,
  // The exclusive monitor, which no stored state holds. It is clear while its size is zero.
  exclusiveAddress: 42,
  exclusiveSize: 43,
};

export const ZT0_BYTES = 64;

/** Byte offsets within a state's block. Everything before `scratch` is architectural. */
export interface Layout {
  readonly zt0: number;
  /** P0 to P15, and then FFR. */
  readonly p: number;
  readonly pStride: number;
  readonly z: number;
  readonly zStride: number;
  readonly za: number;
  readonly scratch: number;
  readonly size: number;
}

const SCRATCH_VECTORS = 8;

export function layoutFor(vl: number, svl: number): Layout {
  const zStride = Math.max(vl, svl) / 8;
  const pStride = Math.max(zStride / 8, 8);
  const zt0 = allocationSize(8 * (Slot.exclusiveSize + 1));
  const p = zt0 + ZT0_BYTES;
  const z = p + allocationSize((FFR + 1) * pStride);
  const za = z + 32 * zStride;
  const scratch = za + (svl / 8) ** 2;
  return { zt0, p, pStride, z, zStride, za, scratch, size: allocationSize(scratch + SCRATCH_VECTORS * zStride) };
}
