import { add, bytesOf, sub, type Type } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { aligned, COUNTS } from "../fields.js";
import { byMultiple, bySingle, type Family, form } from "./shapes.js";

const NAMES = ["add", "sub"];
const OPERATIONS = [add, sub];

/** Adds a list to ZA, or subtracts it. `top` is bits 23 to 17. */
function accumulate(prefix: string, type: Type, top: string, features?: string[]): Forms {
  const integer = Number(prefix === "");
  return OPERATIONS.map((operation, S) => {
    const value: Family["value"] = (za, n) => operation(za, n);
    const family: Family = { mnemonic: prefix + NAMES[S], types: [type, type, type], features, value };
    return COUNTS.map((count) =>
      form(family, count, "none", `${top} ${count >> 2} 0 Wv:2 111 ${aligned("Zn", count)} 0 ${integer} ${S} offset:3`),
    );
  });
}

/** The sum or difference of two sources replaces what ZA holds. */
function replace(type: Type): Forms {
  const sz = bytesOf(type) >> 3;
  return OPERATIONS.map((operation, S) => {
    const family: Family = { mnemonic: NAMES[S], types: [type, type, type], value: (_, n, m) => operation(n, m) };
    return [bySingle(family, sz, "110", `1 ${S} offset:3`), byMultiple(family, sz, "110", `01 ${S} offset:3`)];
  });
}

export const floatSums: FormGroup = defineGroup({
  mnemonics: "bfadd bfsub fadd fsub",
  encodings: ["11000001 1x100x0x 0xx111"],
  forms: () => [
    accumulate("bf", "bf16", "111 0010"),
    accumulate("f", "f16", "101 0010", ["sme-f16f16|sme-f8f16"]),
    accumulate("f", "f32", "101 0000"),
    accumulate("f", "f64", "111 0000"),
  ],
});

export const integerSums: FormGroup = defineGroup({
  mnemonics: "add sub",
  encodings: ["11000001 xx1xxxxx 0xx11"],
  forms: () => [accumulate("", "i32", "101 0000"), accumulate("", "i64", "111 0000"), replace("i32"), replace("i64")],
});
