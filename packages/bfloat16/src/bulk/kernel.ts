// Loops around the lane arithmetic of @bfsim/simd, over one small memory through which arrays pass a block at a time.
import {
  combine,
  evenLanes,
  Guard,
  interleave,
  Ordinary,
  type OrdinaryControls,
  oddLanes,
  type Quad,
  quad,
  type Rounded,
} from "@bfsim/simd";
import {
  anyTrue,
  type Entry,
  I32,
  i16x8,
  i32,
  instantiate,
  int,
  load,
  ModuleBuilder,
  type Node,
  shift32,
  shuffle,
  splat,
  v128,
} from "@bfsim/wasm";

/** Elements in a pass of a kernel's loop. */
export const PASS = 8;
/** Elements in a block, which with its results should stay in the first-level cache. */
export const BLOCK = 4096;

/** Where the results (slot 0) and each input (slots 1 to 3) are staged. */
export function slotOffset(slot: number): number {
  return slot * BLOCK * 4;
}

/** Describes one pass, for the elements from `index`: the vectors to store, and those that are not zero if it rounded. */
export type Pass = (index: Node, ordinary: Ordinary) => { results: Node[]; inexact: Node[] };

function address(index: Node, elementBytes: number): Node {
  return i32.mul(index, int(elementBytes));
}

export function lanewise(arity: number, compute: (ordinary: Ordinary, ...operands: Quad[]) => Rounded): Pass {
  return (index, ordinary) => {
    const at = address(index, 2);
    const vectors = Array.from({ length: arity }, (_, input) => load.whole(at, slotOffset(1 + input)));
    const [even, odd] = [evenLanes, oddLanes].map((lanes) => compute(ordinary, ...vectors.map(lanes)));
    return { results: [interleave(even, odd)], inexact: [even.inexact, odd.inexact] };
  };
}

export const narrowing: Pass = (index, ordinary) => {
  const at = address(index, 4);
  const quads = [0, 16].map((offset) => ordinary.narrow(quad(load.whole(at, slotOffset(1) + offset))));
  const packed = i16x8.narrowUnsigned(...quads.map(({ top }) => shift32.right(top, 16)));
  return { results: [packed], inexact: quads.map(({ inexact }) => inexact) };
};

export const widening: Pass = (index) => {
  const bits = load.whole(address(index, 2), slotOffset(1));
  const lows = [0, 8, 1, 9, 2, 10, 3, 11];
  return { results: [lows, lows.map((lane) => lane + 4)].map((lanes) => shuffle(splat(0), bits, lanes)), inexact: [] };
};

let memory: WebAssembly.Memory | undefined;

export function stagingMemory(): WebAssembly.Memory {
  memory ??= new WebAssembly.Memory({ initial: Math.ceil(slotOffset(4) / 0x10000) });
  return memory;
}

let isRefused = false;

/** A host that limits address space may have WebAssembly, and yet no memory for it. */
export function hasStagingMemory(): boolean {
  try {
    if (!isRefused) stagingMemory();
  } catch {
    isRefused = true;
  }
  return !isRefused;
}

export interface KernelControls extends OrdinaryControls {
  /** Whether to leave a pass that rounds to the scalar function, which will raise the flag. */
  readonly stopsAtInexact: boolean;
}

const kernels = /* @__PURE__ */ new Map<Pass, Map<string, Entry>>();

/**
 * The kernel takes the start and end of a range of one or more whole passes. It returns the index of the first pass
 * that it leaves undone, or else the end.
 */
export function kernelFor(pass: Pass, controls: KernelControls): Entry {
  const variants = kernels.get(pass) ?? new Map<string, Entry>();
  const key = `${controls.rounding} ${controls.subnormalsAreSpecial} ${controls.stopsAtInexact}`;
  const kernel = variants.get(key) ?? generate(pass, controls);
  kernels.set(pass, variants.set(key, kernel));
  return kernel;
}

function generate(pass: Pass, controls: KernelControls): Entry {
  const module = new ModuleBuilder();
  module.define([I32, I32], I32, (body) => {
    const [start, end] = body.parameters;
    const index = body.variable(start);
    const guard = new Guard();
    const { results, inexact } = pass(index, new Ordinary(guard, controls));
    const stops = [guard.isHard()];
    if (controls.stopsAtInexact && inexact.length > 0) stops.push(anyTrue(combine(inexact, v128.or)));
    const next = i32.add(index, int(PASS));
    const at = address(index, 2 * results.length);
    body.loop(index, next, i32.less(next, end), () => {
      for (const stop of stops) body.when(stop, () => body.return(index));
      for (const [part, result] of results.entries()) body.store(at, slotOffset(0) + 16 * part, result);
    });
    body.return(end);
  });
  return instantiate(module.compile(), stagingMemory());
}
