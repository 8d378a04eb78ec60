import { abs, add, div, max, maxNum, min, minNum, mul, sub } from "@bfsim/behaviour";
import { defineGroup, type FormGroup } from "@bfsim/registry";
import { threeSame, threeSameWith } from "./classes.js";
import { fmla, fmls } from "./products.js";
import { SHAPES } from "./shapes.js";

export const arithmetic: FormGroup = defineGroup({
  mnemonics: "fabd fadd fdiv fmax fmaxnm fmin fminnm fmla fmls fmul fsub",
  encodings: [
    "0x001110 x10xxxxx 00xxx1",
    "0x001110 xx1xxxxx 11xxx1",
    "0x1x1110 x10xxxxx 00x1x1",
    "0x1x1110 xx1xxxxx 11x1x1",
  ],
  forms: () => [
    threeSame("fadd", "0 0 11010", add),
    threeSame("fsub", "0 1 11010", sub),
    threeSame("fmul", "1 0 11011", mul),
    threeSame("fdiv", "1 0 11111", div),
    threeSameWith("fmla", "0 0 11001", fmla),
    threeSameWith("fmls", "0 1 11001", fmls),
    threeSame("fmax", "0 0 11110", max),
    threeSame("fmin", "0 1 11110", min),
    threeSame("fmaxnm", "0 0 11000", maxNum),
    threeSame("fminnm", "0 1 11000", minNum),
    threeSame("fabd", "1 1 11010", (n, m) => abs(sub(n, m)), { shapes: SHAPES }),
  ],
});
