// A product by one instruction's steps. SIMD takes each step of a tile that its guard allows, and scalars the rest.
import type { Entry } from "@bfsim/wasm";
import { canStage, kernelControls } from "../bulk/staged.js";
import type { Environment } from "../core/environment.js";
import type { Step } from "./steps.js";
import { COLUMNS, createTile, DEPTH, sumIndex, type Tile, tileKernel } from "./tile.js";

/** A is m × k and B is k × n, both row by row. */
export interface Factors {
  readonly a: Uint16Array;
  readonly b: Uint16Array;
  readonly m: number;
  readonly k: number;
  readonly n: number;
}

/** Adds the product to `sums`. Both factors are extended with +0 until k is a multiple of `group`. */
export function multiplyStepwise(
  factors: Factors,
  step: Step,
  group: number,
  sums: Int32Array,
  env: Environment,
): void {
  const { a, b, m, k, n } = factors;
  const isStaged = canStage(m * k * n, step.controls(env));
  const tile = createTile(isStaged);
  for (let left = 0; left < n; left += COLUMNS) {
    const columns = Math.min(COLUMNS, n - left);
    const chooseKernel = (): Entry | undefined =>
      isStaged ? tileKernel(step, columns, kernelControls(step.controls(env))) : undefined;
    let kernel = chooseKernel();
    for (let top = 0; top < k; top += DEPTH) {
      const depth = Math.min(DEPTH, k - top);
      const end = Math.ceil(depth / group) * group;
      for (const part of [tile.sums, tile.a, tile.b]) part.fill(0);
      for (let i = 0; i < depth; i++) {
        for (let j = 0; j < columns; j++) tile.b[i * COLUMNS + j] = b[(top + i) * n + left + j];
      }
      for (let row = 0; row < m; row++) {
        const first = row * n + left;
        tile.a.set(a.subarray(row * k + top, row * k + top + depth));
        for (let j = 0; j < columns; j++) tile.sums[sumIndex(j)] = sums[first + j];
        for (let at = 0; at < end; at += step.depth) {
          if (kernel) at = kernel(at, end);
          if (at === end) break;
          const { flags } = env;
          scalarStep(tile, step, at, columns, env);
          if (env.flags !== flags) kernel = chooseKernel();
        }
        for (let j = 0; j < columns; j++) sums[first + j] = tile.sums[sumIndex(j)];
      }
    }
  }
}

function scalarStep({ sums, a, b }: Tile, step: Step, k: number, columns: number, env: Environment): void {
  const last = k + step.depth - 1;
  for (let j = 0; j < columns; j++) {
    const index = sumIndex(j);
    sums[index] = step.scalar(sums[index], a[k], a[last], b[k * COLUMNS + j], b[last * COLUMNS + j], env);
  }
}
