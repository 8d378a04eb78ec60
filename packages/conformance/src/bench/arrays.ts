// BFloat16Array beside Float32Array, and the functions of @bfsim/bfloat16/numbers on whole arrays.
import * as bf16 from "@bfsim/bfloat16/numbers";
import { type Findings, figure, type Table } from "./table.js";
import { bestInTurns, bestOf } from "./timing.js";

const { BFloat16Array } = bf16;

const COUNT = 2 ** 18;
const SIDE = 256;

/** Values like trained weights, none of them zero, that both kinds of array hold exactly. */
function weights(length: number): Float32Array {
  return Float32Array.from({ length }, (_, index) => bf16.bf16round(Math.sin(index * index + 1) / 16));
}

/** Nanoseconds for each of `count` items, of each piece of work in each row. */
function time(rows: readonly (readonly (() => unknown)[])[], count: number): number[][] {
  const samplers = rows.map((row) => row.map((work) => () => bestOf(2, work) / count));
  return bestInTurns(5, samplers) as number[][];
}

/** Each visits every element of `a`: the searches find nothing. */
const VISITS: Record<string, string> = {
  map: "a.map((x) => x * 1.1)",
  forEach: "let sum = 0; a.forEach((x) => { sum += x; }); sum",
  reduce: "a.reduce((sum, x) => sum + x, 0)",
  reduceRight: "a.reduceRight((sum, x) => sum + x, 0)",
  filter: "a.filter((x) => x > 0)",
  every: "a.every((x) => x < 1)",
  some: "a.some((x) => x > 1)",
  find: "a.find((x) => x > 1)",
  findIndex: "a.findIndex((x) => x > 1)",
  findLast: "a.findLast((x) => x > 1)",
  findLastIndex: "a.findLastIndex((x) => x > 1)",
  indexOf: "a.indexOf(1)",
  "indexOf(0)": "a.indexOf(0)",
  lastIndexOf: "a.lastIndexOf(1)",
  includes: "a.includes(1)",
  "includes(NaN)": "a.includes(NaN)",
  sort: "a.slice().sort()",
  "sort(compare)": "a.slice().sort((x, y) => y - x)",
  toSorted: "a.toSorted()",
  reverse: "a.reverse()",
  toReversed: "a.toReversed()",
  slice: "a.slice()",
  with: "a.with(0, a[0])",
  fill: "a.slice().fill(1)",
  copyWithin: "a.slice().copyWithin(1, 0)",
  join: "a.join()",
  "for…of": "let sum = 0; for (const x of a) sum += x; sum",
  keys: "let sum = 0; for (const i of a.keys()) sum += i; sum",
  entries: "let sum = 0; for (const entry of a.entries()) sum += entry[1]; sum",
};

const INDEXING = "let sum = 0; for (let i = 0, n = a.length; i < n; i++) sum += a[i]; sum";

/** Compiles the code anew for each array, since one function that met both kinds would be slower for both. */
function onEach(code: string, arrays: readonly object[]): (() => unknown)[] {
  const body = code.replace(/(^|; )([^;]*)$/, "$1return $2");
  return arrays.map((array, index) => new Function("a", `${body} // ${index}`).bind(undefined, array));
}

function timesTable(title: string, work: Record<string, () => unknown>, count: number): [Table, number[]] {
  const [times] = time([Object.values(work)], count);
  const rows = Object.keys(work).map((name, at) => [name, figure(times[at])]);
  return [{ title, header: ["Work", "Time"], rows }, times];
}

function timeWholeArrays(floats: Float32Array): [Table, number[]] {
  const [a, out] = [new BFloat16Array(floats), new BFloat16Array(COUNT)];
  const doubles = Float64Array.from(floats);
  const random = Uint16Array.from(floats, (_, index) => index * 40503);
  const mapExp = bf16.tabulate(bf16.exp);
  const work = {
    "narrow(floats, out)": () => bf16.narrow(floats, out),
    "out.set(floats)": () => out.set(floats),
    "narrow(floats)": () => bf16.narrow(floats),
    "new BFloat16Array(floats)": () => new BFloat16Array(floats),
    "narrow(doubles, out)": () => bf16.narrow(doubles, out),
    narrowStochastic: () => bf16.narrowStochastic(floats, random, out),
    "tabulate(exp)": () => mapExp(a, out),
    mulArrayBy: () => bf16.mulArrayBy(a, 0.1, out),
    exactSum: () => bf16.exactSum(a),
    exactNorm: () => bf16.exactNorm(a),
    extremes: () => bf16.extremes(a),
    compareArrays: () => bf16.compareArrays(a, out),
  };
  return timesTable("Functions of 2¹⁸ elements, in nanoseconds an element", work, COUNT);
}

function timeMatmul(): Table {
  const a = new BFloat16Array(weights(SIDE * SIDE));
  const b = a.toReversed();
  const by = (accumulate: bf16.Accumulation, fusedDot = false): (() => unknown) => {
    return () => bf16.matmul(a, b, { m: SIDE, k: SIDE, n: SIDE, accumulate }, undefined, { fusedDot });
  };
  const work = {
    BFDOT: by("bfdot"),
    "BFDOT, EBF set": by("bfdot", true),
    BFMMLA: by("bfmmla"),
    "BFMMLA, EBF set": by("bfmmla", true),
    BFMOPA: by("bfmopa"),
    "BFMOPA, EBF set": by("bfmopa", true),
    BFMLAL: by("bfmlal"),
    BFMLA: by("bfmla"),
    Exact: by("exact"),
  };
  return timesTable(`matmul of ${SIDE} × ${SIDE} matrices, in nanoseconds a multiply-add`, work, SIDE ** 3)[0];
}

export function benchArrays(): Findings {
  const floats = weights(COUNT);
  const arrays = [new BFloat16Array(floats), floats.slice()];
  const codes = [...Object.values(VISITS), INDEXING];
  const times = time(
    codes.map((code) => onEach(code, arrays)),
    COUNT,
  );
  const methods: Table = {
    title: "BFloat16Array's methods on 2¹⁸ elements, in nanoseconds an element",
    header: ["Method", "BFloat16Array", "Float32Array", "Ratio"],
    rows: [...Object.keys(VISITS), "Indexing, a[i]"].map((name, at) => {
      const [ours, native] = times[at];
      return [name, figure(ours), figure(native), figure(ours / native, "×")];
    }),
  };
  const [wholeArrays, [narrowInto, set, narrowNew, construct]] = timeWholeArrays(floats);
  return {
    tables: [methods, wholeArrays, timeMatmul()],
    targets: [
      {
        work: "BFloat16Array's methods against Float32Array's: the slowest",
        bound: "at most",
        limit: 3,
        unit: "×",
        measured: Math.max(...times.slice(0, -1).map(([ours, native]) => ours / native)),
      },
      {
        work: "Its `set` and constructor against `narrow`: the slower",
        bound: "at most",
        limit: 1.25,
        unit: "×",
        measured: Math.max(set / narrowInto, construct / narrowNew),
      },
    ],
  };
}
