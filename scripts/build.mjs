// Builds every package, or takes it from turbo's cache.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { packages, root } from "./workspace.mjs";

// Turbo restores a cached build over what is there, which would leave the files of another build behind.
for (const { directory } of packages) rmSync(join(directory, "dist"), { recursive: true, force: true });

const turbo = join(root, "node_modules/turbo/bin/turbo");
const { status } = spawnSync(process.execPath, [turbo, "run", "build", "--output-logs=errors-only"], {
  cwd: root,
  env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
  stdio: "inherit",
});
process.exitCode = status ?? 1;
