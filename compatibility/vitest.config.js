import { root } from "../scripts/workspace.mjs";
import base from "../vitest.config.js";

export default { ...base, root, test: { ...base.test, include: ["compatibility/*.test.ts"] } };
