// `matmul` against a kernel of each instruction, run in bfsim on its scalar path.
import { fromFpcr } from "@bfsim/bfloat16/arm";
import { BFloat16Array, matmul } from "@bfsim/bfloat16/numbers";
import { Machine } from "@bfsim/core";
import { expect, test } from "vitest";
import { randomInputs } from "../../bfloat16/test/inputs.js";
import { BF16 } from "../../bfloat16/test/referee/rounding.js";

/** A function of x0 = A's vectors, x1 = B's, x2 = the result, x3 = how many steps, and x4 = FPCR. It returns FPSR. */
function kernel(instruction, { start = "mov z0.s, #0", finish = "str z0, [x2]", leave = "" } = {}) {
  return `kernel:
    ${start}
    ptrue p0.h
    mrs x5, fpcr
    msr fpcr, x4
    msr fpsr, xzr
  1:
    ldr z1, [x0]
    ldr z2, [x1]
    ${instruction}
    add x0, x0, #16
    add x1, x1, #16
    subs x3, x3, #1
    b.ne 1b
    ${finish}
    mrs x0, fpsr
    msr fpcr, x5
    ${leave}
    ret`;
}

const ON_ZA = {
  start: "stp d8, d9, [sp, #-64]!; stp d10, d11, [sp, #16]; stp d12, d13, [sp, #32]; stp d14, d15, [sp, #48]; smstart",
  finish: `mov w12, #0; ${[0, 1, 2, 3].map((i) => `st1w {za0h.s[w12, ${i}]}, p0, [x2]; add x2, x2, #16`).join("; ")}`,
  leave: "smstop; ldp d14, d15, [sp, #48]; ldp d12, d13, [sp, #32]; ldp d10, d11, [sp, #16]; ldp d8, d9, [sp], #64",
};

// At 128 bits a step takes `depth` values of k for a block of `rows` × `columns`. Lane i of A's vector holds the
// [row, k] that `a` gives, and of B's the [k, column] that `b` gives.
const pairs = (i) => [i % 2, i >> 1];
const WAYS = {
  bfdot: { rows: 1, columns: 4, depth: 2, a: (i) => [0, i % 2], b: pairs, source: kernel("bfdot z0.s, z1.h, z2.h") },
  bfmmla: {
    rows: 2,
    columns: 2,
    depth: 4,
    a: (i) => [i >> 2, i % 4],
    b: (i) => [i % 4, i >> 2],
    source: kernel("bfmmla z0.s, z1.h, z2.h"),
  },
  bfmopa: {
    rows: 4,
    columns: 4,
    depth: 2,
    a: (i) => [i >> 1, i % 2],
    b: pairs,
    source: kernel("bfmopa za0.s, p0/m, p0/m, z1.h, z2.h", ON_ZA),
  },
  bfmlal: {
    rows: 1,
    columns: 4,
    depth: 1,
    a: () => [0, 0],
    b: (i) => [0, i >> 1],
    source: kernel("bfmlalb z0.s, z1.h, z2.h"),
  },
  bfmla: {
    rows: 1,
    columns: 8,
    depth: 1,
    a: () => [0, 0],
    b: (i) => [0, i],
    source: kernel("bfmla z0.h, p0/m, z1.h, z2.h"),
  },
};

function runKernel(program, { rows, columns, depth, ...lanes }, { a, b, m, k, n }, fpcr) {
  const steps = Math.ceil(k / depth);
  const pack = (element) => Uint16Array.from({ length: 8 * steps }, (_, at) => element(depth * (at >> 3), at % 8));
  const words = new Uint32Array(m * n);
  let flags = 0;
  for (let top = 0; top < m; top += rows) {
    for (let left = 0; left < n; left += columns) {
      // Past the edge, k has zeros. A row or column is repeated, so that it raises no flag of its own.
      const row = (i) => Math.min(top + i, m - 1);
      const column = (j) => Math.min(left + j, n - 1);
      const ofA = (first, [i, d]) => (first + d < k ? a[row(i) * k + first + d] : 0);
      const ofB = (first, [d, j]) => (first + d < k ? b[(first + d) * n + column(j)] : 0);
      const block = columns === 8 ? new Uint16Array(8) : new Uint32Array(rows * columns);
      const vectors = [pack((first, i) => ofA(first, lanes.a(i))), pack((first, i) => ofB(first, lanes.b(i)))];
      flags |= Number(program.call("kernel", [...vectors, block, BigInt(steps), BigInt(fpcr)]).u64);
      for (const [at, bits] of block.entries()) {
        words[row(Math.floor(at / columns)) * n + column(at % columns)] = columns === 8 ? bits << 16 : bits;
      }
    }
  }
  return [words, flags];
}

const [FIZ, AH, EBF, FZ, DN] = [0, 1, 13, 24, 25].map((bit) => 1 << bit);

test.each(Object.keys(WAYS))("matmul has the bits and flags of a %s kernel", (accumulate) => {
  const way = WAYS[accumulate];
  const program = new Machine({ vl: 128, svl: 128, simd: "never" }).loadProgram(way.source);
  const { below, pick, pattern } = randomInputs(way.rows + way.columns + way.depth);
  const signed = (bits) => bits + pick([0, 0x8000]);
  const kinds = [
    () => signed(0x3c00 + below(0x500)),
    () => (below(40) === 0 ? pattern(BF16) : signed(0x3f80 + below(3))),
    () => pattern(BF16),
    // Their products are near the least normal value, and near the greatest.
    () => signed(pick([0, 0x1f00 + below(0x200)])),
    () => signed(0x5e00 + below(0x180)),
    // Their sums are exact for a while, and cancel.
    () => signed(pick([0, 0x3f80, 0x4000, below(30) ? 0 : 0x3301])),
  ];
  for (let round = 0; round < 96; round++) {
    // Some cross the edges of matmul's own tiles, of 32 columns and 384 values of k.
    const sizes = round % 19 === 0 ? [2, 385 + below(4), 3] : round % 7 === 0 ? [2, 1 + below(7), 33 + below(9)] : [];
    const [m = 1 + below(5), k = 1 + below(15), n = 1 + below(11)] = sizes;
    const [a, b] = [m * k, k * n].map((length) => Uint16Array.from({ length }, kinds[round % kinds.length]));
    const fpcr = [FIZ, AH, FZ, DN].reduce((sum, bit) => sum + (below(4) ? 0 : bit), (below(4) << 22) + below(2) * EBF);
    const env = fromFpcr(fpcr);
    const product = matmul(BFloat16Array.viewOf(a), BFloat16Array.viewOf(b), { m, k, n, accumulate }, undefined, env);
    expect([new Uint32Array(product.buffer), env.flags], `round ${round}`).toEqual(
      runKernel(program, way, { a, b, m, k, n }, fpcr),
    );
  }
});
