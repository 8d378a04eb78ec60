export type { Code } from "./code.js";
export { isElf } from "./identify.js";
export { type ElfImage, type ElfSymbol, type LinkOptions, linkElf, type ReadOptions, readElf } from "./image.js";
export type { Segment } from "./layout.js";
export type { External } from "./link.js";
export { type ElfHeaders, readElfHeaders } from "./program-headers.js";
