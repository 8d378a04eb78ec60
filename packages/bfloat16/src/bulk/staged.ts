import type { Rounding } from "@bfsim/simd";
import { isSimdAvailable } from "@bfsim/wasm";
import { LITTLE_ENDIAN } from "../array/storage.js";
import { type Environment, Flag } from "../core/environment.js";
import type { ArrayLoop, Elements } from "./array-loop.js";
import {
  BLOCK,
  hasStagingMemory,
  type KernelControls,
  kernelFor,
  PASS,
  type Pass,
  slotOffset,
  stagingMemory,
} from "./kernel.js";

const SIMD_ROUNDINGS: readonly string[] = ["nearest-even", "toward-positive", "toward-negative", "toward-zero", "odd"];

/** Below this length, finding the kernel and staging cost more than they save. */
const LEAST_LENGTH = 64;

export function canStage(length: number, env: Environment): boolean {
  return (
    length >= LEAST_LENGTH &&
    SIMD_ROUNDINGS.includes(env.rounding ?? "nearest-even") &&
    LITTLE_ENDIAN &&
    isSimdAvailable() &&
    hasStagingMemory()
  );
}

function awaitsInexact(env: Environment): boolean {
  return ((env.flags ?? 0) & Flag.inexact) === 0 && !Object.isFrozen(env);
}

/** What a kernel must know of an environment that `canStage` accepts. */
export function kernelControls(env: Environment): KernelControls {
  return {
    rounding: (env.rounding ?? "nearest-even") as Rounding,
    subnormalsAreSpecial: Boolean(env.flushToZero || env.flushInputs || env.alternateHandling),
    stopsAtInexact: awaitsInexact(env),
  };
}

/** Fills `out` by way of the staging memory. The scalar loop does the passes that the kernel leaves. */
export function runStaged(
  pass: Pass,
  scalar: ArrayLoop["scalar"],
  out: Elements,
  inputs: readonly Elements[],
  env: Environment,
): void {
  const [stagedOut, ...stagedInputs] = [out, ...inputs].map(stagingFor);
  let controls = kernelControls(env);
  let kernel = kernelFor(pass, controls);

  for (let base = 0; base < out.length; base += BLOCK) {
    const count = Math.min(BLOCK, out.length - base);
    const whole = count - (count % PASS);
    for (let i = 0; i < inputs.length; i++) stagedInputs[i].set(inputs[i].subarray(base, base + count));
    for (let index = 0; index < count; index += PASS) {
      if (index < whole) index = kernel(index, whole);
      scalar(stagedOut, stagedInputs, index, Math.min(index + PASS, count), env);
      if (controls.stopsAtInexact && !awaitsInexact(env)) {
        controls = kernelControls(env);
        kernel = kernelFor(pass, controls);
      }
    }
    out.set(count === BLOCK ? stagedOut : stagedOut.subarray(0, count), base);
  }
}

function stagingFor(elements: Elements, slot: number): Elements {
  const Type = elements.BYTES_PER_ELEMENT === 2 ? Uint16Array : Int32Array;
  return new Type(stagingMemory().buffer, slotOffset(slot), BLOCK);
}
