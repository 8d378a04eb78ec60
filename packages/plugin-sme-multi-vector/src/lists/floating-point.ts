import { fromSoftfloat, max, maxNum, min, minNum, mul, reinterpret, scale, signed, type Type } from "@bfsim/behaviour";
import { absMax, absMin } from "@bfsim/bfloat16/softfloat";
import { defineGroup, type FormGroup, type Forms, type Requirements } from "@bfsim/registry";
import { aligned, COUNTS } from "../fields.js";
import { clamp, destructive, type Family, needing, twoSources } from "./shapes.js";

const IEEE_TYPES: readonly Type[] = ["f16", "f32", "f64"];

function extrema(prefix: string, type: Type, requires: Requirements): Forms {
  return [
    Object.entries({ max, min, maxnm: maxNum, minnm: minNum }).map(([name, operation], opc) =>
      destructive({ mnemonic: prefix + name, type, requires, operation }, `00100 ${opc >> 1}`, opc & 1),
    ),
    clamp(`${prefix}clamp`, type, requires),
  ];
}

function absoluteExtrema(type: Type): Forms {
  const requires = needing("sme2", "faminmax");
  const operations = { famax: fromSoftfloat("absmax", absMax), famin: fromSoftfloat("absmin", absMin) };
  return Object.entries(operations).map(([mnemonic, operation], U) =>
    destructive({ mnemonic, type, requires, operation }, "001010", U, ["multiple"]),
  );
}

function scaling(mnemonic: string, type: Type, requires: Requirements): Forms {
  const operation: Family["operation"] = (n, m) => scale(n, reinterpret(signed(type), m));
  return destructive({ mnemonic, type, requires, operation }, "001100", 0);
}

function multiply(mnemonic: string, type: Type, requires: Requirements): Forms {
  const family: Family = { mnemonic, type, requires, operation: mul };
  return COUNTS.map((count) => {
    const low = `${aligned("Zn", count)} 0 ${aligned("Zd", count)} 0`;
    return [
      twoSources(family, count, ["Zd", "Zn", "single"], `Zm:4 ${count >> 2} 111010 ${low}`),
      twoSources(family, count, ["Zd", "Zn", "multiple"], `${aligned("Zm", count)} ${count >> 2} 111001 ${low}`),
    ];
  });
}

export const bfloat16Arithmetic: FormGroup = defineGroup({
  mnemonics: "bfclamp bfmax bfmaxnm bfmin bfminnm bfmul bfscale",
  encodings: ["11000001 001xxxxx 1"],
  forms: () => [
    extrema("bf", "bf16", needing("sme2", "sve-b16b16")),
    scaling("bfscale", "bf16", needing("sme2", "sve-bfscale")),
    multiply("bfmul", "bf16", needing("sme2", "sve-bfscale")),
  ],
});

export const floatExtrema: FormGroup = defineGroup({
  mnemonics: "famax famin fclamp fmax fmaxnm fmin fminnm",
  encodings: ["11000001 xx1xxxxx 101xx0", "11000001 xx1xxxxx 1100x0"],
  forms: () => IEEE_TYPES.map((type) => [extrema("f", type, needing("sme2")), absoluteExtrema(type)]),
});

export const floatProducts: FormGroup = defineGroup({
  mnemonics: "fmul fscale",
  encodings: ["11000001 xx1xxxxx 1x1"],
  forms: () =>
    IEEE_TYPES.map((type) => [
      scaling("fscale", type, needing("sme2", "fp8")),
      multiply("fmul", type, needing("sme2p2")),
    ]),
});
