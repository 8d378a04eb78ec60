import {
  abs,
  add,
  div,
  type Expression,
  max,
  maxNum,
  min,
  minNum,
  mul,
  mulAdd,
  negate,
  roundToIntegral,
  scalar,
  setScalar,
  sqrt,
  sub,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { DOUBLE, needing, PRECISIONS, registers, SINGLE } from "./precisions.js";

type Compute = (...operands: Expression[]) => Expression;

function oneSource(mnemonic: string, opcode: string, operation: Compute, precisions = PRECISIONS): Forms {
  return precisions.map((precision) => {
    const { type, ftype, requires } = precision;
    return defineInstruction({
      syntax: `${mnemonic} ${registers(precision, "dn")}`,
      encoding: `00011110 ${ftype} 1 ${opcode} 10000 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn }, context) => setScalar(context, Rd, operation(scalar(Rn, type))),
    });
  });
}

function twoSources(mnemonic: string, opcode: string, operation: Compute): Forms {
  return PRECISIONS.map((precision) => {
    const { type, ftype, requires } = precision;
    return defineInstruction({
      syntax: `${mnemonic} ${registers(precision, "dnm")}`,
      encoding: `00011110 ${ftype} 1 Rm:5 ${opcode} 10 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn, Rm }, context) => setScalar(context, Rd, operation(scalar(Rn, type), scalar(Rm, type)), Rn),
    });
  });
}

function threeSources(mnemonic: string, o1: 0 | 1, o0: 0 | 1, operation: Compute): Forms {
  return PRECISIONS.map((precision) => {
    const { type, ftype, requires } = precision;
    return defineInstruction({
      syntax: `${mnemonic} ${registers(precision, "dnma")}`,
      encoding: `00011111 ${ftype} ${o1} Rm:5 ${o0} Ra:5 Rn:5 Rd:5`,
      requires,
      behaviour: ({ Rd, Rn, Rm, Ra }, context) =>
        setScalar(context, Rd, operation(scalar(Ra, type), scalar(Rn, type), scalar(Rm, type)), Ra),
    });
  });
}

function rounding(mnemonic: string, opcode: string, options: Parameters<typeof roundToIntegral>[1]): Forms {
  const precisions = options?.within
    ? [SINGLE, DOUBLE].map((each) => ({ ...each, requires: needing("frintts") }))
    : PRECISIONS;
  return oneSource(mnemonic, opcode, (n) => roundToIntegral(n, options), precisions);
}

export const arithmetic: FormGroup = defineGroup({
  mnemonics: "fadd fdiv fmax fmaxnm fmin fminnm fmul fnmul fsub",
  encodings: ["00011110 xx1xxxxx xxxx10"],
  forms: () => [
    twoSources("fmul", "0000", mul),
    twoSources("fdiv", "0001", div),
    twoSources("fadd", "0010", add),
    twoSources("fsub", "0011", sub),
    twoSources("fmax", "0100", max),
    twoSources("fmin", "0101", min),
    twoSources("fmaxnm", "0110", maxNum),
    twoSources("fminnm", "0111", minNum),
    twoSources("fnmul", "1000", (n, m) => negate(mul(n, m))),
  ],
});

// These negate operands. Negating the result instead would give other NaNs, and round the other way in a directed mode.
export const fused: FormGroup = defineGroup({
  mnemonics: "fmadd fmsub fnmadd fnmsub",
  encodings: ["00011111 00", "00011111 x1"],
  forms: () => [
    threeSources("fmadd", 0, 0, mulAdd),
    threeSources("fmsub", 0, 1, (a, n, m) => mulAdd(a, negate(n), m)),
    threeSources("fnmadd", 1, 0, (a, n, m) => mulAdd(negate(a), negate(n), m)),
    threeSources("fnmsub", 1, 1, (a, n, m) => mulAdd(negate(a), n, m)),
  ],
});

export const unary: FormGroup = defineGroup({
  mnemonics: `fabs fneg frint32x frint32z frint64x frint64z frinta frinti frintm frintn frintp frintx frintz
    fsqrt`,
  encodings: ["00011110 xx10xxxx x10000"],
  forms: () => [
    oneSource("fabs", "000001", abs),
    oneSource("fneg", "000010", negate),
    oneSource("fsqrt", "000011", sqrt),
    rounding("frintn", "001000", { rounding: "nearest-even" }),
    rounding("frintp", "001001", { rounding: "toward-positive" }),
    rounding("frintm", "001010", { rounding: "toward-negative" }),
    rounding("frintz", "001011", { rounding: "toward-zero" }),
    rounding("frinta", "001100", { rounding: "nearest-away" }),
    rounding("frintx", "001110", { raisesInexact: true }),
    rounding("frinti", "001111", {}),
    rounding("frint32z", "010000", { within: 32, rounding: "toward-zero" }),
    rounding("frint32x", "010001", { within: 32 }),
    rounding("frint64z", "010010", { within: 64, rounding: "toward-zero" }),
    rounding("frint64x", "010011", { within: 64 }),
  ],
});
