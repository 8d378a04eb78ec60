export { type Frame, formatBacktrace } from "./frames.js";
export { type FunctionSymbol, type Image, Symbols, type SymbolsOptions } from "./symbols.js";
