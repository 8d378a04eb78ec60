import { InstructionLoop, type Loop } from "./instruction-loop.js";
import { atLeast, type Findings, figure, geometricMean, median, ratios, summary, withSpread } from "./table.js";
import { inTurns } from "./timing.js";

type Rows = Record<string, Omit<Loop, "bits">>;

/** FPMR with both sources and the result in E4M3. */
const E4M3 = 0b001_001_001;
const AH = 0x2;

const FLOATING_POINT: Rows = {
  "FMLA, binary16": { instruction: "fmla z0.h, p0/m, z1.h, z2.h", values: "binary16" },
  "FDOT, binary16": { instruction: "fdot z0.s, z1.h, z2.h", values: "binary16" },
  "FMOPA, binary16 to .s": { instruction: "fmopa za0.s, p0/m, p0/m, z1.h, z2.h", values: "binary16" },
  "FMOPA, binary16 to .h": { instruction: "fmopa za0.h, p0/m, p0/m, z1.h, z2.h", values: "binary16" },
  "FMLA, binary32": { instruction: "fmla z0.s, p0/m, z1.s, z2.s" },
  "FMOPA, binary32": { instruction: "fmopa za0.s, p0/m, p0/m, z1.s, z2.s" },
  "FDOT, FP8": { instruction: "fdot z0.s, z1.b, z2.b", values: "FP8", fpmr: E4M3 },
  "FMOPA, FP8": { instruction: "fmopa za0.s, p0/m, p0/m, z1.b, z2.b", values: "FP8", fpmr: E4M3 },
};

const INTEGER: Rows = {
  SDOT: { instruction: "sdot z0.s, z1.b, z2.b" },
  SMMLA: { instruction: "smmla z0.s, z1.b, z2.b" },
  SMOPA: { instruction: "smopa za0.s, p0/m, p0/m, z1.b, z2.b" },
  "LUTI4, to .b": { instruction: "luti4 z0.b, zt0, z1[0]" },
  "LUTI4, to .h": { instruction: "luti4 z0.h, zt0, z1[0]" },
  "LUTI4, to .s": { instruction: "luti4 z0.s, zt0, z1[0]" },
};

/** Each depends on the one before, so that the host cannot leave any out. */
const BINARY64: Rows = {
  "FADD, scalar binary64": { instruction: "fadd d0, d0, d1", values: "binary64" },
  "FMUL, scalar binary64": { instruction: "fmul d0, d0, d1", values: "binary64" },
  "FDIV, scalar binary64": { instruction: "fdiv d0, d0, d1", values: "binary64" },
  "FMADD, scalar binary64": { instruction: "fmadd d0, d1, d2, d0", values: "binary64" },
};

const HARD: Rows = {
  "BFADD of NaNs, AH": { instruction: "bfadd z0.h, z1.h, z2.h", values: "NaN", fpcr: AH },
  "BFMUL of subnormals, AH": { instruction: "bfmul z0.h, z1.h, z2.h", values: "subnormal", fpcr: AH },
  "BFDOT of infinities, AH": { instruction: "bfdot z0.s, z1.h, z2.h", values: "infinite", fpcr: AH },
  "BFMLALB of NaNs, AH": { instruction: "bfmlalb z0.s, z1.h, z2.h", values: "NaN", fpcr: AH },
  BF1CVT: { instruction: "bf1cvt z0.h, z1.b", values: "FP8", fpmr: E4M3 },
  F1CVT: { instruction: "f1cvt z0.h, z1.b", values: "FP8", fpmr: E4M3 },
};

const GROUPS = [
  { work: "Binary16, binary32 and FP8 products: geometric mean", rows: FLOATING_POINT, limit: 10, of: geometricMean },
  { work: "SDOT, SMMLA, SMOPA and LUTI4: the least", rows: INTEGER, limit: 2, of: Math.min },
  { work: "Scalar binary64: the least", rows: BINARY64, limit: 1, of: Math.min },
  { work: "Hard lanes under AH, and widening from FP8: the least", rows: HARD, limit: 1, of: Math.min },
];

/** The formats other than BFloat16 at 512 bits, beside QEMU. */
export function benchFormats(): Findings {
  const measured = GROUPS.map(({ work, rows, limit, of }) => {
    const loops = Object.values(rows).map((loop) => new InstructionLoop({ ...loop, bits: 512 }));
    const times = inTurns(
      5,
      loops.map((loop) => [loop.onQemu(), loop.onBfsim()]),
    );
    const gains = times.map(([qemu, ours]) => ratios(qemu, ours));
    return {
      target: atLeast(work, limit, summary(gains.map(median), of)),
      rows: Object.keys(rows).map((name, at) => {
        const [qemu, ours] = times[at];
        return [name, figure(median(ours)), figure(median(qemu)), withSpread(gains[at])];
      }),
    };
  });
  return {
    tables: [
      {
        title: "Other formats at 512 bits, in nanoseconds",
        header: ["Instruction", "bfsim", "QEMU", "QEMU ÷ bfsim"],
        rows: measured.flatMap(({ rows }) => rows),
      },
    ],
    targets: measured.map(({ target }) => target),
  };
}
