// A list of registers into one register of narrower lanes.
import {
  bitsOf,
  bytesOf,
  convert,
  type Expression,
  isFloat,
  pick,
  roundingShiftRight,
  saturate,
  set,
  signed,
  type Type,
  unsigned,
  z,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  list,
} from "@bfsim/registry";
import { eachOf, letterOf } from "../fields.js";
import { needing } from "./shapes.js";

/** With `N` the registers' results are interleaved, and otherwise they follow one another. `bits` are the low 24. */
function narrow(stem: string, N: number, to: Type, from: Type, bits: string): Instruction {
  const count = bytesOf(from) / bytesOf(to);
  const shifts = bits.includes("shift");
  const greatestShift = count === 2 ? bitsOf(to) : bitsOf(from);
  return defineInstruction({
    syntax: `${stem}${N ? "n" : ""} <Zd>.${letterOf(to)}, <Zn>${shifts ? ", #<shift>" : ""}`,
    encoding: `11000001 ${bits} Zd:5`,
    operands: {
      Zn: list(count, letterOf(from)),
      ...(shifts && { shift: immediate({ bias: greatestShift, scale: -1 }) }),
    },
    requires: needing("sme2"),
    behaviour({ Zd, Zn, shift }, { vectorBytes }) {
      const lanes = vectorBytes / bytesOf(from);
      const narrowed = (n: Expression): Expression =>
        isFloat(to) ? convert(to, n) : saturate(to, shifts ? roundingShiftRight(n, shift) : n);
      return eachOf(count, (r) => {
        const places = pick(z(Zd, to), (lane) => (N ? count * lane + r : r * lanes + lane));
        return set(places, narrowed(z(Zn + r, from)), { count: lanes });
      });
    },
  });
}

/** `U` is set if the sources are unsigned, and `op` if only the result is. */
function saturating(prefix: string, suffix: string, op: number, U: number): Forms {
  const [result, source] = [op || U ? unsigned : signed, U ? unsigned : signed];
  const [cvt, rshr] = [`${prefix}qcvt${suffix}`, `${prefix}qrshr${suffix}`];
  const fromFour = (sz: number, N: number): Forms => {
    const [to, from] = [result(1 << sz), source(4 << sz)];
    return [
      narrow(cvt, N, to, from, `${sz} ${op} 110011 111000 Zn:3 ${N} ${U}`),
      narrow(rshr, N, to, from, `${sz ? "1 shift:1" : "01"} 1 shift:5 11011 ${N} Zn:3 ${op} ${U}`),
    ];
  };
  return [
    narrow(cvt, 0, result(2), source(4), `0 ${op} 100011 111000 Zn:4 ${U}`),
    narrow(rshr, 0, result(2), source(4), `111 ${op} shift:4 110101 Zn:4 ${U}`),
    [0, 1].map((sz) => [0, 1].map((N) => fromFour(sz, N))),
  ];
}

export const floatNarrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtn fcvt fcvtn",
  encodings: ["11000001 0x100000 111000"],
  forms: () =>
    [0, 1].map((N) => [
      narrow("bfcvt", N, "bf16", "f32", `011 00000 111000 Zn:4 ${N}`),
      narrow("fcvt", N, "f16", "f32", `001 00000 111000 Zn:4 ${N}`),
    ]),
});

export const integerNarrowing: FormGroup = defineGroup({
  mnemonics: "sqcvt sqcvtn sqcvtu sqcvtun sqrshr sqrshrn sqrshru sqrshrun uqcvt uqcvtn uqrshr uqrshrn",
  encodings: ["11000001 xx1x0011 111000", "11000001 xx1xxxxx 1101"],
  forms: () => [saturating("s", "", 0, 0), saturating("u", "", 0, 1), saturating("s", "u", 1, 0)],
});
