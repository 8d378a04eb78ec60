export type { Code, External, Segment } from "@bfsim/linker";
export { isElf } from "./identify.js";
export {
  type ElfImage,
  type ElfSymbol,
  type LinkOptions,
  linkElf,
  type ReadOptions,
  readElf,
  readElfModule,
} from "./image.js";
export { type ElfHeaders, readElfHeaders } from "./program-headers.js";
export { type ElfSections, readElfSections } from "./sections.js";
