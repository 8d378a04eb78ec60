import { hex } from "@bfsim/state/internal";
import { bufferAddress } from "./buffers.js";
import type { Example } from "./example.js";
import type { Lane, Outlook, Scene } from "./scene.js";

export interface Exhibit extends Scene {
  readonly group: string;
  readonly title: string;
}

interface Setup extends Partial<Example> {
  readonly lines: readonly string[];
  readonly look?: readonly [register: string, size: Lane["size"], lane: number];
  readonly outlook?: Partial<Outlook>;
}

function exhibit(group: string, title: string, { lines, look, outlook, ...rest }: Setup): Exhibit {
  const source = `${lines.join("\n")}\n`;
  return {
    group,
    title,
    example: { source, cpu: "max", vl: 128, svl: 128, fpcr: 0, streaming: false, registers: {}, ...rest },
    outlook: {
      za: "tiles.s",
      notation: "decimal",
      selection: look && { register: look[0], size: look[1], lane: look[2] },
      ...outlook,
    },
  };
}

function wave(lanes: number, turns: number, phase: number): string {
  return Array.from({ length: lanes }, (_, at) => Math.sin((2 * Math.PI * turns * at) / lanes + phase).toFixed(2)).join(
    ", ",
  );
}

const MATRICES = "Matrices";
const INSTRUCTIONS = "One instruction";
const KERNELS = "Kernels in memory";
const SURPRISES = "Surprises";
const COUNT = "1, 2, 3, 4, 5, 6, 7, 8";

export const BLANK: Exhibit = exhibit("Your own", "Blank", { lines: [], source: "" });

export const GALLERY: readonly Exhibit[] = [
  exhibit(MATRICES, "A small matrix product", {
    lines: [
      "// C = A × B, where A is 8×2 and B is 2×8.",
      "// Each pair of lanes is a row of A (z0,",
      "// z1) or a column of B (z2, z3). A tile",
      "// is a quarter of C.",
      "zero   {za}",
      "bfmopa za0.s, p0/m, p0/m, z0.h, z2.h",
      "bfmopa za1.s, p0/m, p0/m, z0.h, z3.h",
      "bfmopa za2.s, p0/m, p0/m, z1.h, z2.h",
      "bfmopa za3.s, p0/m, p0/m, z1.h, z3.h",
    ],
    streaming: true,
    registers: {
      "z0.h": "1, 2, 3, 1, 5, 0.00001, 4, -2",
      "z1.h": "2, -4, -1, -3, -4, -1, -5, 2",
      "z2.h": "4, 0, 3, 2, 2, 4, 0, 5",
      "z3.h": "-1, 4, -3, 3, -4, 1, -4, -2",
      "p0.h": "1",
    },
    look: ["za[9]", "s", 1],
  }),
  exhibit(MATRICES, "All of ZA at 2048 bits", {
    lines: [
      "// Outer products of waves, 128×128 each.",
      "bfmopa za0.h, p0/m, p0/m, z0.h, z1.h",
      "",
      "// sin a cos b − cos a sin b = sin(a − b)",
      "bfmopa za1.h, p0/m, p0/m, z0.h, z1.h",
      "bfmops za1.h, p0/m, p0/m, z1.h, z0.h",
    ],
    svl: 2048,
    streaming: true,
    registers: { "z0.h": wave(64, 1, 0), "z1.h": wave(64, 1, Math.PI / 2), "p0.h": "1" },
    look: ["za[81]", "h", 91],
    outlook: { za: "tiles.h", notation: "colour" },
  }),
  exhibit(KERNELS, "Squaring an array", {
    lines: [
      "// x0 points to the buffer named values,",
      "// and x1 is its length. Select a value",
      "// in memory to see where it came from.",
      "square: whilelo p0.h, xzr, x1",
      "        ld1h    z0.h, p0/z, [x0]",
      "        bfmul   z0.h, z0.h, z0.h",
      "        st1h    z0.h, p0, [x0]",
      "        ret",
    ],
    registers: { x0: "values", x1: "3" },
    buffers: [{ name: "values", format: "bf16", count: 3, values: "1.5, 3, 17" }],
    outlook: { element: { address: hex(bufferAddress(0) + 4n), format: "bf16" } },
  }),
  exhibit(KERNELS, "Bytes to binary16, by SDOT", {
    lines: [
      "// Each lane is shown in the type that",
      "// its instruction gives it.",
      "ptrue p0.b, vl16",
      "ld1b  z1.b, p0/z, [x0]",
      "sdot  z0.s, z1.b, z1.b",
      "scvtf z2.h, p0/m, z0.s",
      "st1h  z2.s, p0, [x1]",
    ],
    registers: { x0: "bytes", x1: "sums" },
    buffers: [
      { name: "bytes", format: "i8", count: 16, values: "1, -2, 3, -4, 50, -60, 70, 9, 127, 0, -99, 5, 7" },
      { name: "sums", format: "f16", count: 4, values: "" },
    ],
    outlook: { element: { address: hex(bufferAddress(1) + 2n), format: "f16" } },
  }),
  exhibit(INSTRUCTIONS, "BFADD: a tie goes to even", {
    lines: [
      "// BFloat16 has 8 bits of precision, so",
      "// past 256 it holds only even numbers.",
      "// Try another rounding mode.",
      "bfadd z0.h, z1.h, z2.h",
    ],
    registers: { "z1.h": COUNT, "z2.h": "256" },
    look: ["z0", "h", 2],
  }),
  exhibit(INSTRUCTIONS, "BFADD, predicated", {
    lines: [
      "// An inactive lane keeps its value and",
      "// raises no flag. Click a lane of p0 to",
      "// switch it.",
      "bfadd z0.h, p0/m, z0.h, z1.h",
    ],
    registers: { "z0.h": COUNT, "z1.h": "0.1", "p0.h": "1, 0" },
    look: ["z0", "h", 2],
  }),
  exhibit(INSTRUCTIONS, "BFSUB: zeros and infinities", {
    lines: [
      "// x − x is +0, unless rounding is toward",
      "// −∞. ∞ − ∞ is an invalid operation.",
      "bfsub z0.h, z1.h, z2.h",
    ],
    registers: { "z1.h": "1, 1, inf, inf, 0, -0, 100, 1.5", "z2.h": "1, 0.001, 1, inf, 0, 0, 0.3, 4" },
    look: ["z0", "h", 3],
  }),
  exhibit(INSTRUCTIONS, "BFMUL: overflow and underflow", {
    lines: [
      "// Squares, from too small to too large.",
      "// Switch on FZ to flush the subnormal",
      "// ones.",
      "bfmul z0.h, z1.h, z1.h",
    ],
    registers: { "z1.h": "1e-30, 3e-20, 0.1, 1.5, 17, 1000, 1e19, 2e19" },
    look: ["z0", "h", 1],
  }),
  exhibit(INSTRUCTIONS, "BFMLA into ZA, indexed", {
    lines: [
      "// Two vectors of ZA gain z0 and z1, each",
      "// times lane 2 of z2, with one rounding.",
      "// w8 chooses the vectors.",
      "bfmla za.h[w8, 0, vgx2], { z0.h, z1.h }, z2.h[2]",
    ],
    streaming: true,
    registers: { "z0.h": COUNT, "z1.h": "-8, -7, -6, -5, -4, -3, -2, -1", "z2.h": "0, 0, 1.1, 0", x8: "1" },
    look: ["za[1]", "h", 4],
    outlook: { za: "vectors.h" },
  }),
  exhibit(INSTRUCTIONS, "BFMLAL into ZA, widening", {
    lines: [
      "// Products widen to single precision.",
      "// Those of even lanes go to one vector,",
      "// and of odd lanes to the next.",
      "bfmlal za.s[w8, 2:3, vgx2], { z0.h, z1.h }, { z2.h, z3.h }",
    ],
    streaming: true,
    registers: { "z0.h": COUNT, "z1.h": COUNT, "z2.h": "1.5, -1.5", "z3.h": "0.25, 2" },
    look: ["za[3]", "s", 1],
    outlook: { za: "vectors.s" },
  }),
  exhibit(SURPRISES, "A sum that stops growing", {
    lines: [
      "// Adds z1 to z0 a thousand times. Each",
      "// lane stalls once its addend is half a",
      "// unit in the last place.",
      "    mov   x0, #1000",
      "again:",
      "    bfadd z0.h, z0.h, z1.h",
      "    subs  x0, x0, #1",
      "    b.ne  again",
    ],
    registers: { "z1.h": "1, 0.5, 0.1, 0.01, 3, 10, -1, -0.3" },
    look: ["z0", "h", 0],
  }),
  exhibit(SURPRISES, "BFDOT rounds to odd", {
    lines: [
      "// A dot product ignores the rounding mode",
      "// and rounds four times, to odd. Switch",
      "// on EBF to fuse it.",
      "bfdot z0.s, z1.h, z2.h",
    ],
    registers: {
      "z0.s": "1, 100, 16777216, 0",
      "z1.h": "0.0001, 0, 0.1, 0.2, 0.5, 0, 3, 4",
      "z2.h": "0.0001, 0, 0.3, 0.4, 0.5, 0, 3, 4",
    },
    look: ["z0", "s", 2],
  }),
  exhibit(SURPRISES, "Which NaN wins?", {
    lines: [
      "// 0x7fc1 is a quiet NaN, and 0x7f82 a",
      "// signalling one. Switch on AH or DN, and",
      "// the answers change.",
      "bfadd   z0.h, z1.h, z2.h",
      "bfmaxnm z1.h, p0/m, z1.h, z2.h",
    ],
    registers: { "z1.h": "0x7fc1, 0x7fc1, 1, 0x7f82", "z2.h": "0x7f82, 2, 0x7fc3, 0x7fc3", "p0.h": "1" },
    look: ["z0", "h", 0],
    outlook: { notation: "hex" },
  }),
  BLANK,
];
