export type { Host, Output } from "./host.js";
export { main } from "./main.js";
