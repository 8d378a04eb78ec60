import { readFileSync } from "node:fs";
import { BFloat16Array } from "@bfsim/bfloat16";
import { Machine } from "@bfsim/core";
import { describe, expect, test } from "vitest";
import { programsFolder, readExpected, runProgram } from "../src/programs/expected.js";

const read = (path) => readFileSync(new URL(path, programsFolder), "utf8");

test.each(readExpected())("clang's text of $name prints QEMU's output at $bits bits", ({ name, bits, output }) => {
  expect(runProgram(read(`built/${name}.s`), bits, name)).toEqual({ status: 0, output });
});

// The values are small integers, so that every sum is exact and plain arithmetic gives the expected results.
describe.each([128, 512, 2048])("kernels in assembly at %i bits", (bits) => {
  const call = (name, args, options?) =>
    new Machine({ vl: bits, svl: bits, checkUnwritten: true })
      .loadProgram(read(`kernels/${name}.s`))
      .call(name, args, options);
  const range = (length, step = 1) => Array.from({ length: Math.ceil(length / step) }, (_, at) => at * step);
  const matrix = (rows, columns, seed) =>
    range(rows).map((row) => range(columns).map((column) => ((seed * row + 5 * column + row * column) % 7) - 3));
  const sum = (terms) => terms.reduce((total, term) => total + term, 0);

  const [m, n, k] = [22, 39, 12];
  const [lhs, rhs, [bias]] = [matrix(m, k, 2), matrix(n, k, 3), matrix(1, 40, 0)];
  const product = lhs.flatMap((row) =>
    rhs.map((column, j) => Math.min(20, Math.max(-15, bias[j] + sum(row.map((value, at) => value * column[at]))))),
  );
  function gemm(name, pack, biasLength) {
    const out = new Float32Array(m * n);
    const inputs = { lhs: pack(lhs, 2), rhs: pack(rhs, 4), bias: Float32Array.from(bias.slice(0, biasLength)) };
    call(name, [{ struct: { ...inputs, out, m, n, k, low: { f32: -15 }, high: { f32: 20 } } }]);
    return [...out];
  }

  test("neon_gemm", () => {
    const block = (rows, first, height, at) =>
      range(height).flatMap((row) => rows[first + row]?.slice(at, at + 4) ?? [0, 0, 0, 0]);
    const pack = (rows, height) =>
      BFloat16Array.from(
        range(rows.length, height).flatMap((first) => range(k, 4).flatMap((at) => block(rows, first, height, at))),
      );
    expect(gemm("neon_gemm", pack, 40)).toEqual(product);
  });

  test("sme_pack and sme2_gemm", () => {
    const pack = (rows) => {
      const packed = new BFloat16Array(rows.length * k);
      call("sme_pack", [BFloat16Array.from(rows.flat()), packed, rows.length, k / 2], { streaming: true, za: true });
      return packed;
    };
    expect(gemm("sme2_gemm", pack, n)).toEqual(product);
  });

  test("sve_depthwise", () => {
    const channels = 141;
    const [taps, weights] = [matrix(9, channels, 2), matrix(9, channels, 4)];
    const out = new BFloat16Array(channels);
    const pointers = { struct: taps.map((tap) => BFloat16Array.from(tap)) };
    call("sve_depthwise", [pointers, BFloat16Array.from(weights.flat()), out, channels, { f32: 2 }]);
    expect([...out]).toEqual(range(channels).map((at) => 2 + sum(taps.map((tap, t) => tap[at] * weights[t][at]))));
  });
});
