// Linux's sve.rst and sme.rst describe these operations of `prctl`.
import type { State } from "@bfsim/state";
import { fail } from "../errno.js";
import type { Kernel } from "../kernel.js";

const LENGTHS = [128, 256, 512, 1024, 2048];
const LENGTH_MASK = 0xffffn;
const INHERIT = 1n << 17n;
const ON_EXEC = 1n << 18n;
const MOST_BYTES = 8192;

function checkFeature({ features }: State, which: "vl" | "svl"): void {
  if (!features.has(which === "vl" ? "sve" : "sme")) fail("EINVAL");
}

export function getVectorLength({ state, scheduler }: Kernel, which: "vl" | "svl"): number {
  checkFeature(state, which);
  return (state[which] / 8) | scheduler.current.lengthFlags[which];
}

/** Takes the longest length that is no longer than the one asked for, or else the shortest. */
export function setVectorLength(kernel: Kernel, which: "vl" | "svl", argument: bigint): number {
  const { state, scheduler, options } = kernel;
  checkFeature(state, which);
  const bytes = Number(argument & LENGTH_MASK);
  if (argument & ~(LENGTH_MASK | INHERIT | ON_EXEC) || bytes === 0 || bytes % 16 !== 0 || bytes > MOST_BYTES)
    fail("EINVAL");
  const lengths = options.vectorLengths?.[which] ?? LENGTHS;
  const length = Math.max(Math.min(...lengths), ...lengths.filter((bits) => bits <= 8 * bytes));
  scheduler.current.lengthFlags[which] = Number(argument & INHERIT);
  if (!(argument & ON_EXEC) && length !== state[which]) changeLength(kernel, which, length);
  return (length / 8) | Number(argument & INHERIT);
}

/** The V registers are kept. So is ZA, unless its own size changes, which turns it off. */
function changeLength({ state }: Kernel, which: "vl" | "svl", length: number): void {
  const simd = Array.from({ length: 32 }, (_, n) => state.bytes(`z${n}`).subarray(0, 16));
  if (which === "svl") state.za = false;
  const za = state.za ? state.bytes("za0.b") : undefined;
  state.setLengths({ [which]: length });
  for (const [n, bytes] of simd.entries()) state.cpu.bytes.set(bytes, state.cpu.writeZ(n));
  if (za) state.setBytes("za0.b", za);
}
