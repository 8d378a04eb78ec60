import { definePlugin, type Plugin } from "@bfsim/registry";
import { conversions } from "./lists/conversions.js";
import { bfloat16Arithmetic, floatExtrema, floatProducts } from "./lists/floating-point.js";
import { integerArithmetic, integerExtrema } from "./lists/integer.js";
import { floatNarrowing, integerNarrowing } from "./lists/narrowing.js";
import { floatDotProducts, integerDotProducts } from "./za/dot-products.js";
import {
  bfloat16MultiplyAdd,
  floatMultiplyAdd,
  floatMultiplyAddLong,
  integerMultiplyAddLong,
  integerMultiplyAddLongLong,
} from "./za/multiply-add.js";
import { floatSums, integerSums } from "./za/sums.js";

const plugin: Plugin = definePlugin({
  name: "@bfsim/plugin-sme-multi-vector",
  instructions: [
    bfloat16Arithmetic,
    bfloat16MultiplyAdd,
    floatNarrowing,
    floatSums,
    floatDotProducts,
    floatMultiplyAdd,
    floatMultiplyAddLong,
    floatExtrema,
    floatProducts,
    conversions,
    integerDotProducts,
    integerSums,
    integerExtrema,
    integerArithmetic,
    integerNarrowing,
    integerMultiplyAddLong,
    integerMultiplyAddLongLong,
  ],
});

export default plugin;
