export { type Archive, isArchive, readArchive } from "./archive.js";
export { constructorsIn } from "./constructors.js";
export type { Segment } from "./layout.js";
export {
  type Code,
  type External,
  type Linked,
  type LinkedSymbol,
  link,
  type StartUp,
  type Unrelocated,
} from "./link.js";
export type { Base, CodeRun, Constructors, Library, LinkSymbol, Module, Patch, Relocation, Section } from "./module.js";
export { type Formula, patches } from "./patches.js";
export { Span } from "./span.js";
