export { type Frame, formatBacktrace } from "./frames.js";
export type { Image } from "./image.js";
export { type FunctionSymbol, Symbols, type SymbolsOptions } from "./symbols.js";
