import { addArrays, narrow, widen } from "@bfsim/bfloat16";
import { buildNative } from "./native.js";
import { type Findings, figure, ratio, summary } from "./table.js";
import { bestOf } from "./timing.js";

const COUNT = 1 << 20;

/** The bulk functions of `@bfsim/bfloat16` on plain typed arrays, so with the copying to and from WebAssembly. */
export function benchBulk(): Findings {
  const floats = Float32Array.from({ length: COUNT }, (_, index) => 4 * Math.sin(index));
  const [a, b, sum] = [narrow(floats), narrow(floats.toReversed()), new Uint16Array(COUNT)];
  const widened = new Float32Array(COUNT);
  const eigen = buildNative("g++", "eigen.cpp", ["-O2", "-DNDEBUG", "-I/usr/include/eigen3"])?.() ?? [];
  const rows = Object.entries({
    narrow: (): unknown => narrow(floats, a),
    widen: (): unknown => widen(a, widened),
    addArrays: (): unknown => addArrays(a, b, sum),
  }).map(([name, work], at) => {
    const ours = bestOf(200, work) / COUNT;
    return { name, ours, peer: eigen[at], gain: ratio(eigen[at], ours) };
  });
  return {
    tables: [
      {
        title: "Bulk functions on 2²⁰ elements, in nanoseconds an element",
        header: ["Function", "bfsim", "Eigen, g++ -O2", "Eigen ÷ bfsim"],
        rows: rows.map(({ name, ours, peer, gain }) => [name, figure(ours), figure(peer), figure(gain, "×")]),
      },
    ],
    targets: [
      {
        work: "Bulk functions against Eigen: the least",
        bound: "at least",
        limit: 1,
        unit: "×",
        measured: summary(
          rows.map(({ gain }) => gain),
          Math.min,
        ),
      },
    ],
  };
}
