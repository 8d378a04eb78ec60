import { bytesOf, deinterleave, dotAdd, dotAddUnder, z } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { eachOf } from "../fields.js";
import { BYTE_SIGNS, byElement, byMultiple, bySingle, type Family, form, from16Bits, type Types } from "./shapes.js";

function dot(prefix: string, types: Types): Family {
  return { mnemonic: `${prefix}dot`, types, value: (za, n, m) => dotAddUnder(za, n, m) };
}

/**
 * The factors run down the registers of the list, and the `r`-th result takes the `r`-th lane under each element.
 * A list of `count` registers meets as many of the indexed element's lanes, from `first` on.
 */
function verticalDot(mnemonic: string, types: Types, count: number, first = 0): Family {
  const ways = bytesOf(types[0]) / bytesOf(types[1]);
  return {
    mnemonic,
    types,
    groups: ways,
    value(za, n, m, { r }) {
      const down = eachOf(count, (member) => deinterleave(z((n.number - r + member) & 31, n.type), ways)[r]);
      return dotAdd(za, down, deinterleave(m, ways).slice(first, first + count));
    },
  };
}

function from16BitFloats(prefix: string, types: Types, B: number): Forms {
  const family = dot(prefix, types);
  return [
    bySingle(family, 0, "100", `${B} 0 offset:3`),
    byMultiple(family, 0, "100", `0 ${B} 0 offset:3`),
    byElement(family, "01", "1 index:2", `0 ${B} 1 offset:3`),
    byElement(verticalDot(`${prefix}vdot`, types, 2), "01", "0 index:2", `0 ${B} 1 offset:3`, [2]),
  ];
}

function fromFp8(): Forms {
  const twoWay = dot("f", ["f16", "fp8", "fp8"]);
  const fourWay = dot("f", ["f32", "fp8", "fp8"]);
  return [
    bySingle(twoWay, 0, "100", "01 offset:3"),
    byMultiple(twoWay, 0, "100", "100 offset:3"),
    form(twoWay, 2, "indexed", "1101 Zm:4 0 Wv:2 0 index:2 Zn:4 10 index:1 offset:3"),
    form(twoWay, 4, "indexed", "0001 Zm:4 1 Wv:2 1 index:2 Zn:3 100 index:1 offset:3"),
    byElement(verticalDot("fvdot", twoWay.types, 2), "11", "1 index:2", "10 index:1 offset:3", [2]),
    bySingle(fourWay, 0, "100", "11 offset:3"),
    byMultiple(fourWay, 0, "100", "110 offset:3"),
    form(fourWay, 2, "indexed", "0101 Zm:4 0 Wv:2 0 index:2 Zn:4 111 offset:3"),
    form(fourWay, 4, "indexed", "0101 Zm:4 1 Wv:2 0 index:2 Zn:3 0001 offset:3"),
    ["fvdotb", "fvdott"].map((mnemonic, T) =>
      byElement(verticalDot(mnemonic, fourWay.types, 2, 2 * T), "11", "01 index:1", `0 ${T} index:1 offset:3`, [2]),
    ),
  ];
}

function fromBytes({ prefix, types, U, mixed }: (typeof BYTE_SIGNS)[number]): Forms {
  const family = dot(prefix, types);
  const low = `${U} ${mixed} offset:3`;
  return [
    bySingle(family, 0, "101", low),
    prefix === "su" ? [] : byMultiple(family, 0, "101", `0 ${low}`),
    byElement(family, "01", "1 index:2", `1 ${low}`),
    byElement(verticalDot(`${prefix}vdot`, types, 4), "01", "0 index:2", `1 ${low}`, [4]),
  ];
}

function from16BitIntegers(prefix: string, U: number): Forms {
  const twoWay = dot(prefix, from16Bits(U, 32));
  const fourWay = dot(prefix, from16Bits(U, 64));
  return [
    bySingle(twoWay, 1, "101", `${U} 1 offset:3`),
    byMultiple(twoWay, 1, "101", `0 ${U} 1 offset:3`),
    byElement(twoWay, "01", "1 index:2", `0 ${U} 0 offset:3`),
    byElement(verticalDot(`${prefix}vdot`, twoWay.types, 2), "01", "0 index:2", `1 ${U} 0 offset:3`, [2]),
    bySingle(fourWay, 1, "101", `${U} 0 offset:3`),
    byMultiple(fourWay, 1, "101", `0 ${U} 0 offset:3`),
    byElement(fourWay, "11", "00 index:1", `0 ${U} 1 offset:3`),
    byElement(verticalDot(`${prefix}vdot`, fourWay.types, 4), "11", "01 index:1", `0 ${U} 1 offset:3`, [4]),
  ];
}

export const floatDotProducts: FormGroup = defineGroup({
  mnemonics: "bfdot bfvdot fdot fvdot fvdotb fvdott",
  encodings: ["11000001 0001xxxx 1xx1", "11000001 x01xxxxx 0xx100", "11000001 x101"],
  forms: () => [
    from16BitFloats("bf", ["f32", "bf16", "bf16"], 1),
    from16BitFloats("f", ["f32", "f16", "f16"], 0),
    fromFp8(),
  ],
});

export const integerDotProducts: FormGroup = defineGroup({
  mnemonics: "sdot sudot suvdot svdot udot usdot usvdot uvdot",
  encodings: ["11000001 x101", "11000001 xx1xxxxx 0xx101"],
  forms: () => [BYTE_SIGNS.map(fromBytes), ["s", "u"].map(from16BitIntegers)],
});
