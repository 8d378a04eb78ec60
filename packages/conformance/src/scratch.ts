import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** For what the tools build. It goes when the process ends. */
export const scratchFolder = mkdtempSync(join(tmpdir(), "bfsim-"));
process.on("exit", () => rmSync(scratchFolder, { recursive: true, force: true }));
