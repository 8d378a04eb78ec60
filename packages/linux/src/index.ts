export { hwcaps } from "./cpu-features.js";
export type { FileHandle, FileStatus, FileSystem } from "./files/file-system.js";
export { MemoryFiles } from "./files/memory-files.js";
export type { LoadedImage } from "./images.js";
export type { Exit } from "./kernel.js";
export type { ProcessOptions } from "./options.js";
export { Process } from "./process.js";
export type { Thread } from "./thread.js";
export type { Clock } from "./time.js";
