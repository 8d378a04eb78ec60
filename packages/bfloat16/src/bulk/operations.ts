import { add, div, fma, mul, sub } from "../scalar/arithmetic.js";
import { fromBinary32 } from "../scalar/conversion.js";
import type { Operation } from "./run.js";

export const NARROW: Operation = {
  scalar(out, [a], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = fromBinary32(a[i], env);
  },
};

export const WIDEN: Operation = {
  scalar(out, [a], start, end): void {
    for (let i = start; i < end; i++) out[i] = a[i] << 16;
  },
};

export const ADD: Operation = {
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = add(a[i], b[i], env);
  },
};

export const SUB: Operation = {
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = sub(a[i], b[i], env);
  },
};

export const MUL: Operation = {
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = mul(a[i], b[i], env);
  },
};

export const DIV: Operation = {
  scalar(out, [a, b], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = div(a[i], b[i], env);
  },
};

export const FMA: Operation = {
  scalar(out, [a, b, c], start, end, env): void {
    for (let i = start; i < end; i++) out[i] = fma(a[i], b[i], c[i], env);
  },
};
