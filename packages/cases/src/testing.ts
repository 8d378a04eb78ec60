export { sampleWords } from "./generate/words.js";
