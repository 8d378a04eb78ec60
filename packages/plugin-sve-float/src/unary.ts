import { abs, type Expression, fromSoftfloat, negate, roundToIntegral, signed, sqrt } from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { oneSource, usualEncodings } from "./one-source.js";
import { PRECISIONS } from "./precisions.js";
import { sve2, sve2p2 } from "./requirements.js";

type Unary = (n: Expression) => Expression;

function inEachPrecision(mnemonic: string, opcode: string, operation: Unary): Forms {
  return PRECISIONS.map(({ type, size }) =>
    oneSource({ mnemonic, to: type, from: type, encodings: usualEncodings(size, opcode), operation }),
  );
}

function ofSign(mnemonic: string, opc: string, operation: Unary): Forms {
  return PRECISIONS.map(({ type, size }) => {
    const encodings = [`00000100 ${size} 011 ${opc} 101`, `00000100 ${size} 001 ${opc} 101`] as const;
    return oneSource({ mnemonic, to: type, from: type, encodings, operation });
  });
}

function flogb(): Forms {
  return PRECISIONS.map(({ type, size }) => {
    const logB = fromSoftfloat("logb", (format, a, env) => BigInt(softfloat.logB(format, a, env)), signed(type));
    const encodings = [`01100101 00 011 ${size} 0 101`, `01100100 00 011110 1 ${size}`] as const;
    return oneSource({ mnemonic: "flogb", to: signed(type), from: type, encodings, operation: logB, requires: sve2 });
  });
}

function rounding(mnemonic: string, opc: string, options: Parameters<typeof roundToIntegral>[1]): Forms {
  return inEachPrecision(mnemonic, `00${opc}`, (n) => roundToIntegral(n, options));
}

/** X rounds as FPCR says, and not toward zero. */
function roundingWithin(within: 32 | 64, X: 0 | 1): Forms {
  return (["f32", "f64"] as const).map((type, sz) =>
    oneSource({
      mnemonic: `frint${within}${X ? "x" : "z"}`,
      to: type,
      from: type,
      encodings: usualEncodings("00", `10${within >> 6}${sz}${X}`),
      operation: (n) => roundToIntegral(n, { within, rounding: X ? undefined : "toward-zero" }),
      requires: sve2p2,
    }),
  );
}

export const unary: FormGroup = defineGroup({
  mnemonics: "fabs flogb fneg frecpx fsqrt",
  encodings: ["01100100 xx011011 10", "0110010x 00011xx0 1", "0xx0010x xx0x110x 101"],
  forms: () => [
    ofSign("fabs", "100", abs),
    ofSign("fneg", "101", negate),
    inEachPrecision("fsqrt", "01101", sqrt),
    inEachPrecision("frecpx", "01100", fromSoftfloat("recipExponent", softfloat.reciprocalExponent)),
    flogb(),
  ],
});

export const roundings: FormGroup = defineGroup({
  mnemonics: "frint32x frint32z frint64x frint64z frinta frinti frintm frintn frintp frintx frintz",
  encodings: ["01100100 xx011x0x 1", "01100101 xx0x0xxx 101"],
  forms: () => [
    rounding("frintn", "000", { rounding: "nearest-even" }),
    rounding("frintp", "001", { rounding: "toward-positive" }),
    rounding("frintm", "010", { rounding: "toward-negative" }),
    rounding("frintz", "011", { rounding: "toward-zero" }),
    rounding("frinta", "100", { rounding: "nearest-away" }),
    rounding("frintx", "110", { raisesInexact: true }),
    rounding("frinti", "111", {}),
    ([32, 64] as const).map((within) => [roundingWithin(within, 0), roundingWithin(within, 1)]),
  ],
});
