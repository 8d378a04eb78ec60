// The overlaps of registers for which the architecture leaves the outcome open.

import type { Operands } from "@bfsim/registry";
import { type Datum, isGeneral } from "./datum.js";

export function baseOverlap(datum: Datum, { Rt, Rt2, Rn }: Operands): string | undefined {
  if (!isGeneral(datum) || (Rn !== Rt && Rn !== Rt2)) return undefined;
  return `x${Rn} is written back as the base, so it cannot also be ${datum.access === "read" ? "loaded" : "stored"}`;
}

export function pairOverlap({ access }: Datum, { Rt, Rt2 }: Operands): string | undefined {
  return access === "read" && Rt === Rt2 ? "a pair cannot be loaded into one register" : undefined;
}
