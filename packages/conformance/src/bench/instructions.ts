import { InstructionLoop, type Loop } from "./instruction-loop.js";
import { buildNative } from "./native.js";
import {
  atLeast,
  type Findings,
  figure,
  geometricMean,
  median,
  ratios,
  summary,
  type Table,
  withSpread,
} from "./table.js";
import { inTurns, SAMPLE_NANOSECONDS, type Sampler } from "./timing.js";

/** In the order of native/lanes.c. */
const INSTRUCTIONS = Object.entries({
  BFADD: "bfadd z0.h, z1.h, z2.h",
  BFSUB: "bfsub z0.h, z1.h, z2.h",
  BFMUL: "bfmul z0.h, z1.h, z2.h",
  "BFADD, predicated": "bfadd z3.h, p0/m, z3.h, z2.h",
  "BFMLA, VGx4": "bfmla za.h[w8, 0, vgx4], {z4.h-z7.h}, z1.h[3]",
  "BFMLAL, VGx4": "bfmlal za.s[w8, 0:1, vgx4], {z4.h-z7.h}, {z8.h-z11.h}",
  BFDOT: "bfdot z0.s, z1.h, z2.h",
  BFMLALB: "bfmlalb z0.s, z1.h, z2.h",
  BFMMLA: "bfmmla z0.s, z1.h, z2.h",
  "BFMOPA, to .s": "bfmopa za0.s, p0/m, p0/m, z1.h, z2.h",
  "BFMOPA, to .h": "bfmopa za0.h, p0/m, p0/m, z1.h, z2.h",
});

const CONTROLS = { "To +∞": 0x40_0000, "To −∞": 0x80_0000, "To 0": 0xc0_0000, FZ: 0x100_0000, AH: 0x2, EBF: 0x2000 };

const ROUNDS = 5;

const SETTINGS: readonly (Omit<Loop, "instruction"> & { readonly title: string })[] = [
  // At 128 bits the sources stay in the host's registers, and without loads the engine would compute a repeat only once.
  { bits: 128, title: "with the loads of its sources, at 128 bits", reloads: true },
  { bits: 512, title: "at 512 bits" },
  { bits: 2048, title: "at 2048 bits" },
  { bits: 512, title: "with the loads of its sources, at 512 bits", reloads: true },
];

/** The same arithmetic as C loops, on 128-bit vectors and on the host's widest. */
function besideNative(): [Table, (number | undefined)[]] {
  const flags = ["-O3", "-march=native", "-ffp-contract=off"];
  const programs = [[...flags, "-DWIDTH=16"], flags].map((all) => buildNative("gcc", "lanes.c", all));
  const times = inTurns(
    ROUNDS,
    INSTRUCTIONS.map(([, instruction], at) => [
      new InstructionLoop({ instruction, bits: 512 }).onBfsim(),
      ...programs.map((run) => run && ((): number => run(`${at}`, `${SAMPLE_NANOSECONDS}`)[0])),
    ]),
  );
  const costs = times.map(([ours, narrow]) => ratios(ours, narrow));
  const width = programs[1]?.()[0] ?? "full";
  const table = {
    title: "The limit at 512 bits: the same arithmetic as native C, in nanoseconds",
    header: ["Instruction", "bfsim", "C, 128-bit vectors", `C, ${width}-bit vectors`, "bfsim ÷ C at 128"],
    rows: times.map((row, at) => [
      INSTRUCTIONS[at][0],
      ...row.map((all) => figure(median(all))),
      withSpread(costs[at]),
    ]),
  };
  return [table, costs.map(median)];
}

/** Each instruction at each length, beside QEMU, and at 512 bits beside native code. */
export function benchInstructions(): Findings {
  const byLength = SETTINGS.map(({ title, ...variant }) => {
    const loops = INSTRUCTIONS.map(([, instruction]) => new InstructionLoop({ instruction, ...variant }));
    const times = inTurns(
      ROUNDS,
      loops.map((loop) => [loop.onQemu(), loop.onBfsim()]),
    );
    const rows = times.map(([qemu, ours], at) => ({
      name: INSTRUCTIONS[at][0],
      qemu: median(qemu),
      ours: median(ours),
      gains: ratios(qemu, ours),
      gain: median(ratios(qemu, ours)),
    }));
    return { title, rows, gains: rows.map(({ gain }) => gain) };
  });
  const tables: Table[] = byLength.map(({ title, rows }) => ({
    title: `One instruction ${title}, in nanoseconds`,
    header: ["Instruction", "bfsim", "QEMU", "QEMU ÷ bfsim"],
    rows: rows.map(({ name, ours, qemu, gains }) => [name, figure(ours), figure(qemu), withSpread(gains)]),
  }));
  const [short, usual, long] = byLength;
  const [native, costs] = besideNative();

  const isDispatchBound = ({ name }: { name: string }): boolean => name === "BFMLALB";
  const others = usual.rows.filter((row) => !isDispatchBound(row)).map(({ gain }) => gain);
  return {
    tables: [...tables, native],
    bars: usual.rows.map(({ name, gain }) => [name, gain]),
    targets: [
      atLeast("Eleven instructions, 512 bits: geometric mean", 20, summary(usual.gains, geometricMean)),
      atLeast("The same: the least but BFMLALB", 10, summary(others, Math.min)),
      atLeast("The same: BFMLALB", 6, usual.rows.find(isDispatchBound)?.gain),
      {
        work: "The same: BFMLALB ÷ C on 128-bit vectors",
        bound: "at most",
        limit: 2,
        unit: "×",
        measured: costs[usual.rows.findIndex(isDispatchBound)],
      },
      atLeast("2048 bits: geometric mean", 25, summary(long.gains, geometricMean)),
      atLeast("128 bits: geometric mean", 6, summary(short.gains, geometricMean)),
      atLeast("128 bits: the least", 2, summary(short.gains, Math.min)),
    ],
  };
}

type Variant = Omit<Loop, "instruction" | "bits">;
/** The two times whose ratio fills a cell. */
type Compare = (loop: InstructionLoop, instruction: string) => (Sampler | undefined)[];

function variantTable(
  title: string,
  variants: Record<string, Variant>,
  compare: Compare,
): [Table, (number | undefined)[]] {
  const columns = Object.values(variants).map((variant) => {
    const pairs = INSTRUCTIONS.map(([, instruction]) =>
      compare(new InstructionLoop({ instruction, bits: 512, ...variant }), instruction),
    );
    return inTurns(3, pairs).map(([over, under]) => median(ratios(over, under)));
  });
  const rows = INSTRUCTIONS.map(([name], at) => [name, ...columns.map((column) => figure(column[at], "×"))]);
  return [{ title, header: ["Instruction", ...Object.keys(variants)], rows }, columns.flat()];
}

const gainOverQemu: Compare = (loop) => [loop.onQemu(), loop.onBfsim()];

export function benchControls(): Findings {
  const variants = Object.fromEntries(Object.entries(CONTROLS).map(([name, fpcr]) => [name, { fpcr }]));
  const [table, gains] = variantTable("Under other controls at 512 bits, QEMU ÷ bfsim", variants, gainOverQemu);
  return {
    tables: [table],
    targets: [atLeast("Other rounding modes, FZ, AH, EBF: the least", 5, summary(gains, Math.min))],
  };
}

export function benchValues(): Findings {
  const [sparse, slowdowns] = variantTable(
    "Zeros and predicates at 512 bits, as a multiple of the ordinary time",
    { "Half the lanes zero": { values: "half zero" }, "Ragged predicates": { isRagged: true } },
    (loop, instruction) => [loop.onBfsim(), new InstructionLoop({ instruction, bits: 512 }).onBfsim()],
  );
  const [hard, gains] = variantTable(
    "Every lane hard at 512 bits, QEMU ÷ bfsim",
    { NaN: { values: "NaN" }, Infinite: { values: "infinite" }, Subnormal: { values: "subnormal" } },
    gainOverQemu,
  );
  return {
    tables: [sparse, hard],
    targets: [
      {
        work: "Half zeros, ragged predicates: the most, of the ordinary time",
        bound: "at most",
        limit: 1.5,
        unit: "×",
        measured: summary(slowdowns, Math.max),
      },
      atLeast("Every lane NaN, infinite or subnormal: the least", 1, summary(gains, Math.min)),
    ],
  };
}
