export { arm64Slice, isMachO } from "./identify.js";
export { readMachOModule } from "./object.js";
