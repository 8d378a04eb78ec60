// V8 reverses 16-bit elements several times more slowly than 32-bit ones, so long arrays go by way of SIMD.
import { i32, int, load, shuffle } from "@bfsim/wasm";
import { DEFAULTS } from "../core/environment.js";
import { BLOCK, kernelFor, PASS, type Pass, slotOffset, stagingMemory } from "./kernel.js";
import { canStage, kernelControls } from "./staged.js";

const reversing: Pass = (index) => {
  const bits = load.whole(i32.mul(i32.sub(int(2 * BLOCK - PASS), index), int(2)), slotOffset(1));
  return { results: [shuffle(bits, bits, [7, 6, 5, 4, 3, 2, 1, 0])], inexact: [] };
};

/** Reverses in place, a block from each end at a time. A slot holds two blocks of 16-bit elements. */
export function reverseBits(bits: Uint16Array): void {
  let [start, end] = [0, bits.length];
  if (end >= 2 * BLOCK && canStage(end, DEFAULTS)) {
    const kernel = kernelFor(reversing, kernelControls(DEFAULTS));
    const [out, input] = [0, 1].map((slot) => new Uint16Array(stagingMemory().buffer, slotOffset(slot), 2 * BLOCK));
    for (; end - start >= 2 * BLOCK; start += BLOCK, end -= BLOCK) {
      input.set(bits.subarray(start, start + BLOCK));
      input.set(bits.subarray(end - BLOCK, end), BLOCK);
      kernel(0, 2 * BLOCK);
      bits.set(out.subarray(0, BLOCK), start);
      bits.set(out.subarray(BLOCK), end - BLOCK);
    }
  }
  bits.subarray(start, end).reverse();
}
