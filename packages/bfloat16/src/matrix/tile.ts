// A tile is the part of a product that is worked on at one time: up to COLUMNS sums in one row of the result, and the
// elements of A and B that they need for up to DEPTH values of k. It has nothing to do with a tile of ZA.
import { combine, evenLanes, Guard, Ordinary, oddLanes, quad } from "@bfsim/simd";
import { anyTrue, type Entry, I32, i32, instantiate, int, load, ModuleBuilder, v128 } from "@bfsim/wasm";
import { type KernelControls, stagingMemory } from "../bulk/kernel.js";
import type { Step } from "./steps.js";

/** The sums are independent of each other, and this many keep the host's processor busy. */
export const COLUMNS = 32;
/** A multiple of every instruction's depth, with which a tile fits in the first-level cache and the staging memory. */
export const DEPTH = 384;

const SUMS_AT = 0;
const A_AT = 128;
const B_AT = 1024;

export interface Tile {
  /** In the order that `sumIndex` gives. */
  readonly sums: Int32Array;
  readonly a: Uint16Array;
  /** COLUMNS elements for each k. */
  readonly b: Uint16Array;
}

/** A tile in the memory that kernels work on, or else in one of its own. */
export function createTile(isStaged: boolean): Tile {
  const buffer = isStaged ? stagingMemory().buffer : new ArrayBuffer(B_AT + 2 * DEPTH * COLUMNS);
  return {
    sums: new Int32Array(buffer, SUMS_AT, COLUMNS),
    a: new Uint16Array(buffer, A_AT, DEPTH),
    b: new Uint16Array(buffer, B_AT, DEPTH * COLUMNS),
  };
}

/** Of each eight columns, the even ones come first, as the lanes take them. */
export function sumIndex(column: number): number {
  return (column & ~7) | ((column & 1) << 2) | ((column & 7) >> 1);
}

const kernels = /* @__PURE__ */ new Map<string, Entry>();

/**
 * The kernel takes the start and end of a range of k, which must not be empty. It returns the k of the first step that
 * it leaves undone, or else the end.
 */
export function tileKernel(step: Step, columns: number, controls: KernelControls): Entry {
  const vectors = Math.ceil(columns / 8);
  const key = [step.name, vectors, controls.rounding, controls.subnormalsAreSpecial, controls.stopsAtInexact].join();
  const kernel = kernels.get(key) ?? generate(step, vectors, controls);
  kernels.set(key, kernel);
  return kernel;
}

function generate(step: Step, vectors: number, controls: KernelControls): Entry {
  const module = new ModuleBuilder();
  module.define([I32, I32], I32, (body) => {
    const [start, end] = body.parameters;
    const k = body.variable(start);
    const guard = new Guard();
    const ordinary = new Ordinary(guard, controls);
    const [inA, inB] = [2, 2 * COLUMNS].map((bytes) => i32.mul(k, int(bytes)));
    const depths = Array.from({ length: step.depth }, (_, depth) => depth);
    const a = depths.map((depth) => oddLanes(load.splat16(inA, A_AT + 2 * depth)));
    const results = Array.from({ length: vectors }, (_, vector) => {
      const b = depths.map((depth) => load.whole(inB, B_AT + 2 * COLUMNS * depth + 16 * vector));
      return [evenLanes, oddLanes].map((lanes, parity) => {
        const sum = quad(load.whole(int(SUMS_AT), 32 * vector + 16 * parity));
        return step.lanes(ordinary, sum, a, b.map(lanes));
      });
    }).flat();
    const stops = [guard.isHard()];
    const rounded = results.map(({ inexact }) => inexact);
    if (controls.stopsAtInexact) stops.push(anyTrue(combine(rounded, v128.or)));
    const next = i32.add(k, int(step.depth));
    body.loop(k, next, i32.less(next, end), () => {
      for (const stop of stops) body.when(stop, () => body.return(k));
      for (const [index, { bits }] of results.entries()) body.store(int(SUMS_AT), 16 * index, bits);
    });
    body.return(end);
  });
  return instantiate(module.compile(), stagingMemory());
}
