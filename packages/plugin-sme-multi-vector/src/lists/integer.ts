import { add, doublingMulHigh, max, min, reinterpret, shiftBy, signed, type Type, unsigned } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { clamp, destructive, type Family, needing } from "./shapes.js";

const SIZES = [1, 2, 4, 8];

function familyOf(mnemonic: string, type: Type, operation: Family["operation"]): Family {
  return { mnemonic, type, requires: needing("sme2"), operation };
}

/** The forms for each size, signed and then unsigned. */
function ofEachType(forms: (prefix: string, type: Type, U: number) => Forms): Forms {
  return SIZES.map((size) => [forms("s", signed(size), 0), forms("u", unsigned(size), 1)]);
}

const roundingShift: Family["operation"] = (n, m) => shiftBy(n, reinterpret(signed(m.type), m), { rounds: true });

export const integerExtrema: FormGroup = defineGroup({
  mnemonics: "sclamp smax smin uclamp umax umin",
  encodings: ["11000001 xx1xxxxx 101xx0", "11000001 xx1xxxxx 1100x1"],
  forms: () =>
    ofEachType((prefix, type, U) => [
      destructive(familyOf(`${prefix}max`, type, max), "000000", U),
      destructive(familyOf(`${prefix}min`, type, min), "000001", U),
      clamp(`${prefix}clamp`, type, needing("sme2"), U),
    ]),
});

export const integerArithmetic: FormGroup = defineGroup({
  mnemonics: "add sqdmulh srshl urshl",
  encodings: ["11000001 xx1xxxxx 101"],
  forms: () => [
    SIZES.map(signed).map((type) => [
      destructive(familyOf("add", type, add), "011000", 0, ["single"]),
      destructive(familyOf("sqdmulh", type, doublingMulHigh), "100000", 0),
    ]),
    ofEachType((prefix, type, U) => destructive(familyOf(`${prefix}rshl`, type, roundingShift), "010001", U)),
  ],
});
