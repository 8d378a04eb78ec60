export { sampleWords } from "./generate/words.js";
export { checkCases } from "./testing/case-file.js";
export { type CheckPluginOptions, checkPlugin } from "./testing/plugin.js";
