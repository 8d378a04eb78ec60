// For bfsim's own packages. This may change in any release.
export { load as loadLinux } from "./on-demand.js";
