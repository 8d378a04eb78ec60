import { bytesOf, constant, type Expression, isFloat, mulAdd, negate, pick, sub, type Type } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { BYTE_SIGNS, byElement, byMultiple, bySingle, type Family, form, from16Bits, type Types } from "./shapes.js";

/**
 * In floating point a factor is negated, which matters for NaNs and directed rounding. The negation of an integer might
 * not fit its type, so there the product is subtracted.
 */
function mulSub(addend: Expression, a: Expression, b: Expression): Expression {
  return isFloat(a.type) ? mulAdd(addend, negate(a), b) : sub(addend, mulAdd(constant(addend.type, 0), a, b));
}

/** Narrower factors spread over a span of two or four vectors: lane 0 into the first, lane 1 into the second, and so on. */
function familyOf(prefix: string, types: Types, S: number): Family {
  const span = bytesOf(types[0]) / bytesOf(types[1]);
  return {
    mnemonic: `${prefix}ml${"as"[S]}${"l".repeat(span >> 1)}`,
    types,
    span,
    value(za, n, m, { part }) {
      const [a, b] = [n, m].map((source) => (span === 1 ? source : pick(source, (lane) => span * lane + part)));
      return (S ? mulSub : mulAdd)(za, a, b);
    },
  };
}

function sameWidth16(prefix: string, type: Type, S: number): Forms {
  const family = familyOf(prefix, [type, type, type], S);
  const B = Number(type === "bf16");
  return [
    bySingle(family, B, "111", `0 ${S} offset:3`),
    byMultiple(family, B, "100", `0 ${S} 1 offset:3`),
    byElement(family, "00", "1 index:2", `${B} ${S} index:1 offset:3`),
  ];
}

function sameWidth(type: Type, S: number): Forms {
  const family = familyOf("f", [type, type, type], S);
  const sz = bytesOf(type) >> 3;
  return [
    bySingle(family, sz, "110", `0 ${S} offset:3`),
    byMultiple(family, sz, "110", `00 ${S} offset:3`),
    byElement(family, `${sz} 1`, sz ? "00 index:1" : "0 index:2", `0 ${S} 0 offset:3`),
  ];
}

/** From 16 bits to 32. `variant` is set for BFloat16 and for unsigned integers. */
function long(prefix: string, types: Types, variant: number): Forms {
  const integer = Number(!isFloat(types[0]));
  return [0, 1].map((S) => {
    const family = familyOf(prefix, types, S);
    const opc = `${variant} ${S}`;
    return [
      form(family, 1, "single", `0 ${integer} 10 Zm:4 0 Wv:2 011 Zn:5 ${opc} offset:3`),
      bySingle(family, integer, "010", `${opc} 0 offset:2`),
      byMultiple(family, integer, "010", `0 ${opc} 0 offset:2`),
      form(family, 1, "indexed", `1 ${integer} 00 Zm:4 index:1 Wv:2 1 index:2 Zn:5 ${opc} offset:3`),
      byElement(family, `1 ${integer}`, "1 index:2", `0 ${opc} index:1 offset:2`),
    ];
  });
}

/** Integers into four times their width. */
function longLong(prefix: string, types: Types, U: number, S: number, mixed: number): Forms {
  const family = familyOf(prefix, types, S);
  const sz = bytesOf(types[0]) >> 3;
  const opc = `${U} ${S} ${mixed}`;
  // Where the sources have one shape, SUMLALL would be USMLALL with them swapped.
  const ofOneShape =
    prefix === "su"
      ? []
      : [
          form(family, 1, "single", `0 ${sz} 10 Zm:4 0 Wv:2 001 Zn:5 ${opc} offset:2`),
          byMultiple(family, sz, "000", `0 ${opc} 0 offset:1`),
        ];
  return [
    ofOneShape,
    bySingle(family, sz, "000", `${opc} 0 offset:1`),
    form(family, 1, "indexed", `${sz} 000 Zm:4 index:1 Wv:2 ${sz ? "0 index:2" : "index:3"} Zn:5 ${opc} offset:2`),
    byElement(family, `${sz} 0`, sz ? "00 index:1" : "0 index:2", `${mixed} ${U} ${S} index:2 offset:1`),
  ];
}

function fromFp8(): Forms {
  const fmlal = familyOf("f", ["f16", "fp8", "fp8"], 0);
  const fmlall = familyOf("f", ["f32", "fp8", "fp8"], 0);
  return [
    form(fmlal, 1, "single", "0011 Zm:4 0 Wv:2 011 Zn:5 00 offset:3"),
    bySingle(fmlal, 0, "010", "001 offset:2"),
    byMultiple(fmlal, 0, "010", "1000 offset:2"),
    form(fmlal, 1, "indexed", "1100 Zm:4 index:1 Wv:2 0 index:2 Zn:5 0 index:1 offset:3"),
    form(fmlal, 2, "indexed", "1001 Zm:4 0 Wv:2 1 index:2 Zn:4 11 index:2 offset:2"),
    form(fmlal, 4, "indexed", "1001 Zm:4 1 Wv:2 1 index:2 Zn:3 010 index:2 offset:2"),
    form(fmlall, 1, "single", "0011 Zm:4 0 Wv:2 001 Zn:5 000 offset:2"),
    bySingle(fmlall, 0, "000", "0001 offset:1"),
    byMultiple(fmlall, 0, "000", "10000 offset:1"),
    form(fmlall, 1, "indexed", "0100 Zm:4 index:1 Wv:2 index:3 Zn:5 000 offset:2"),
    form(fmlall, 2, "indexed", "1001 Zm:4 0 Wv:2 0 index:2 Zn:4 100 index:2 offset:1"),
    form(fmlall, 4, "indexed", "0001 Zm:4 1 Wv:2 0 index:2 Zn:3 1000 index:2 offset:1"),
  ];
}

export const bfloat16MultiplyAdd: FormGroup = defineGroup({
  mnemonics: "bfmla bfmlal bfmls bfmlsl",
  encodings: ["11000001 x00xxxxx xxx1", "11000001 x01xxxxx 0xx01", "11000001 x11xxxxx 0xx1"],
  forms: () => [[0, 1].map((S) => sameWidth16("bf", "bf16", S)), long("bf", ["f32", "bf16", "bf16"], 1)],
});

export const floatMultiplyAdd: FormGroup = defineGroup({
  mnemonics: "fmla fmls",
  encodings: ["11000001 0001xxxx xxx1", "11000001 x101xxxx xxx0", "11000001 xx1xxxxx 0xx1"],
  forms: () => [0, 1].map((S) => [sameWidth16("f", "f16", S), sameWidth("f32", S), sameWidth("f64", S)]),
});

export const floatMultiplyAddLong: FormGroup = defineGroup({
  mnemonics: "fmlal fmlall fmlsl",
  encodings: ["11000001 100xxxxx xxx1", "11000001 x001xxxx xxx0", "11000001 x01xxxxx 0xx0", "11000001 x100"],
  forms: () => [long("f", ["f32", "f16", "f16"], 0), fromFp8()],
});

export const integerMultiplyAddLong: FormGroup = defineGroup({
  mnemonics: "smlal smlsl umlal umlsl",
  encodings: ["11000001 110xxxxx xxx1", "11000001 x11xxxxx 0xx01"],
  forms: () => [0, 1].map((U) => long("su"[U], from16Bits(U, 32), U)),
});

export const integerMultiplyAddLongLong: FormGroup = defineGroup({
  mnemonics: "smlall smlsll sumlall umlall umlsll usmlall",
  encodings: ["11000001 x00", "11000001 xx1xxxxx 0xx00"],
  forms: () => [
    BYTE_SIGNS.map(({ prefix, types, U, mixed }) =>
      (mixed ? [0] : [0, 1]).map((S) => longLong(prefix, types, U, S, mixed)),
    ),
    [0, 1].map((U) => [0, 1].map((S) => longLong("su"[U], from16Bits(U, 64), U, S, 0))),
  ],
});
