import {
  bitsOf,
  convert,
  flags,
  fromSoftfloat,
  type IntegerType,
  scalar,
  set,
  setFlags,
  setScalar,
  signed,
  unsigned,
  x,
} from "@bfsim/behaviour";
import { type RoundingMode, toJavaScriptInt32 } from "@bfsim/bfloat16/softfloat";
import {
  type DescribedDeclaration,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  modes,
} from "@bfsim/registry";
import { needing, PRECISIONS, type Precision } from "./precisions.js";

/** One pairing of a precision with a type of integer. */
interface Pairing extends Precision {
  readonly integer: IntegerType;
  readonly sf: 0 | 1;
  /** 1 for an unsigned integer. */
  readonly U: 0 | 1;
}

function forEachPairing(forms: (pairing: Pairing) => Forms): Forms {
  const bits = [0, 1] as const;
  return PRECISIONS.map((precision) =>
    bits.map((U) => bits.map((sf) => forms({ ...precision, integer: (U ? unsigned : signed)(4 << sf), sf, U }))),
  );
}

/** The form for an integer in a general register, and with `hasFixedPoint` the one that takes fraction bits. */
function withGeneral(
  { sf, ftype, U, requires }: Pairing,
  syntax: string,
  opcode: string,
  hasFixedPoint: boolean,
  behaviour: DescribedDeclaration["behaviour"],
): Forms {
  const top = `${sf} 0011110 ${ftype}`;
  return [
    defineInstruction({ syntax, encoding: `${top} 1 ${opcode} ${U} 000000 Rn:5 Rd:5`, requires, behaviour }),
    hasFixedPoint
      ? defineInstruction({
          syntax: `${syntax}, #<fbits>`,
          encoding: `${top} 0 ${opcode} ${U} ${sf ? "fbits:6" : "1 fbits:5"} Rn:5 Rd:5`,
          operands: { fbits: immediate({ bias: 32 << sf, scale: -1 }) },
          requires,
          behaviour,
        })
      : [],
  ];
}

/** The form for an integer in an S or D register. Where the two sizes are the same, it is Advanced SIMD's. */
function withScalar(
  { sf, ftype, U, type, integer }: Pairing,
  syntax: string,
  opcode: string,
  behaviour: DescribedDeclaration["behaviour"],
): Forms {
  if (bitsOf(type) === bitsOf(integer)) return [];
  const encoding = `${sf} 0011110 ${ftype} 1 ${opcode} ${U} 000000 Rn:5 Rd:5`;
  return [defineInstruction({ syntax, encoding, requires: needing("fprcvt"), behaviour })];
}

function toInteger(stem: string, generalOpcode: string, scalarOpcode: string, rounding: RoundingMode): Forms {
  return forEachPairing((pairing) => {
    const { type, letter, integer, sf, U } = pairing;
    const syntax = (letters: string): string => `${stem}${"su"[U]} <${letters[sf]}d>, <${letter}n>`;
    return [
      withGeneral(pairing, syntax("WX"), generalOpcode, rounding === "toward-zero", ({ Rd, Rn, fbits }) =>
        set(x(Rd, integer), convert(integer, scalar(Rn, type), { rounding, fractionBits: fbits })),
      ),
      withScalar(pairing, syntax("SD"), scalarOpcode, ({ Rd, Rn }, context) =>
        setScalar(context, Rd, convert(integer, scalar(Rn, type), { rounding })),
      ),
    ];
  });
}

function fromInteger(pairing: Pairing): Forms {
  const { type, letter, integer, sf, U } = pairing;
  const syntax = (letters: string): string => `${"su"[U]}cvtf <${letter}d>, <${letters[sf]}n>`;
  return [
    withGeneral(pairing, syntax("WX"), "00 01", true, ({ Rd, Rn, fbits }, context) =>
      setScalar(context, Rd, convert(type, x(Rn, integer), { fractionBits: fbits })),
    ),
    withScalar(pairing, syntax("SD"), "11 10", ({ Rd, Rn }, context) =>
      setScalar(context, Rd, convert(type, scalar(Rn, integer))),
    ),
  ];
}

function fcvt(to: Precision, from: Precision): Instruction {
  return defineInstruction({
    syntax: `fcvt <${to.letter}d>, <${from.letter}n>`,
    encoding: `00011110 ${from.ftype} 10001 ${to.ftype} 10000 Rn:5 Rd:5`,
    requires: needing(),
    behaviour: ({ Rd, Rn }, context) =>
      setScalar(context, Rd, convert(to.type, scalar(Rn, from.type), { obeysAhp: true })),
  });
}

function fjcvtzs(): Instruction {
  const wrapped = fromSoftfloat("to-integer-js", (_, a, env) => BigInt(toJavaScriptInt32(a, env).value), "i32");
  const isExact = fromSoftfloat("is-integer-js", (_, a, env) => toJavaScriptInt32(a, env).exact, "bool");
  return defineInstruction({
    syntax: "fjcvtzs <Wd>, <Dn>",
    encoding: "0 0011110 01 1 11 110 000000 Rn:5 Rd:5",
    requires: { features: ["jscvt"], mode: modes.nonStreaming },
    behaviour: ({ Rd, Rn }) => [
      set(x(Rd, "i32"), wrapped(scalar(Rn, "f64"))),
      setFlags(flags({ z: isExact(scalar(Rn, "f64")) })),
    ],
  });
}

export const betweenPrecisions: FormGroup = defineGroup({
  mnemonics: "fcvt",
  encodings: ["00011110 xx10001x x10000"],
  forms: () => PRECISIONS.map((to) => PRECISIONS.filter((from) => from !== to).map((from) => fcvt(to, from))),
});

export const fromIntegers: FormGroup = defineGroup({
  mnemonics: "scvtf ucvtf",
  encodings: ["x0011110 xx00001", "x0011110 xx1xxxxx 000000"],
  forms: () => forEachPairing(fromInteger),
});

export const truncations: FormGroup = defineGroup({
  mnemonics: "fcvtzs fcvtzu fjcvtzs",
  encodings: ["x0011110 xx01100", "x0011110 xx11xxxx 000000"],
  forms: () => [toInteger("fcvtz", "11 00", "10 11", "toward-zero"), fjcvtzs()],
});

export const toNearestIntegers: FormGroup = defineGroup({
  mnemonics: "fcvtas fcvtau fcvtns fcvtnu",
  encodings: ["x0011110 xx1xxxxx 000000"],
  forms: () => [
    toInteger("fcvtn", "00 00", "01 01", "nearest-even"),
    toInteger("fcvta", "00 10", "11 01", "nearest-away"),
  ],
});

export const floorsAndCeilings: FormGroup = defineGroup({
  mnemonics: "fcvtms fcvtmu fcvtps fcvtpu",
  encodings: ["x0011110 xx1xxxxx 000000"],
  forms: () => [
    toInteger("fcvtm", "10 00", "10 10", "toward-negative"),
    toInteger("fcvtp", "01 00", "10 01", "toward-positive"),
  ],
});
