import { DEFAULTS } from "../core/environment.js";
import { add, div, fma, mul, sub } from "../scalar/arithmetic.js";
import { fromBinary32, fromNumber } from "../scalar/conversion.js";
import { nearestBits } from "../scalar/nearest.js";
import type { ArrayLoop } from "./array-loop.js";
import { lanewise, narrowing, widening } from "./kernel.js";

export const NARROW: ArrayLoop = {
  pass: narrowing,
  scalar(out, [a], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = fromBinary32(a[i], env);
  },
};

export const NARROW_DOUBLES: ArrayLoop = {
  scalar(out, [a], start, end, env): void {
    if (env === DEFAULTS) for (let i = start; i < end; i++) out[i] = nearestBits(a[i]);
    else for (let i = start; i < end; i++) out[i] = fromNumber(a[i], env);
  },
};

export const WIDEN: ArrayLoop = {
  pass: widening,
  scalar(out, [a], start, end): void {
    for (let i = start; i < end; i++) out[i] = a[i] << 16;
  },
};

export const ADD: ArrayLoop = {
  pass: /* @__PURE__ */ lanewise(2, (lanes, a, b) => lanes.add(a, b)),
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = add(a[i], b[i], env);
  },
};

export const SUB: ArrayLoop = {
  pass: /* @__PURE__ */ lanewise(2, (lanes, a, b) => lanes.sub(a, b)),
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = sub(a[i], b[i], env);
  },
};

export const MUL: ArrayLoop = {
  pass: /* @__PURE__ */ lanewise(2, (lanes, a, b) => lanes.mul(a, b)),
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = mul(a[i], b[i], env);
  },
};

export const DIV: ArrayLoop = {
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = div(a[i], b[i], env);
  },
};

export const FMA: ArrayLoop = {
  pass: /* @__PURE__ */ lanewise(3, (lanes, a, b, c) => lanes.mulAdd(c, a, b)),
  scalar(out, [a, b, c], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = fma(a[i], b[i], c[i], env);
  },
};
