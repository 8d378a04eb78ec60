// Correctly rounded functions on bit patterns. `@bfsim/bfloat16/numbers` has the same for ordinary numbers.
export { tabulate } from "./bulk/tabulate.js";
export * from "./math/functions.js";
